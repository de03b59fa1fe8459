package org.limpid.plugins.internal.host;

import ij.measure.ResultsTable;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.limpid.internal.run.Progress;
import org.limpid.plugins.internal.page.MarkedPicture;
import org.limpid.restore.Monitor;

/** Where a command runs: in ImageJ, under SciJava, in a shell or on a cluster. */
public interface Host extends Monitor {
    /** For a check ahead of a run, which will make the same remarks. */
    Host SILENT = new Host() {
        @Override
        public void progress(double fraction) {}

        @Override
        public void note(String message) {}

        @Override
        public void warn(String message) {}
    };

    /** Tells the user what was done or assumed. */
    @Override
    void note(String message);

    /** Tells the user of a doubt that may affect the result. */
    @Override
    void warn(String message);

    /** Reports progress, and ends the run if it was cancelled. */
    default void advanceTo(double fraction) {
        Progress.advance(this, fraction);
    }

    /** Whether somebody can be asked to keep what a cancelled run has finished. */
    default boolean offersUnfinished() {
        return false;
    }

    /** Shows pictures that explain a result, if somebody is there to look. */
    default void picture(String title, Supplier<List<MarkedPicture>> pictures) {}

    /** The same for a table. */
    default void display(String title, Supplier<ResultsTable> table) {}

    default TileExecutor tileExecutor() {
        return new LocalTileExecutor(Path.of(System.getProperty("java.io.tmpdir")));
    }

    /** Makes something that depends on the key alone. A batch keeps it for its other files. */
    default <T> T once(Object key, Class<T> type, Supplier<T> maker) {
        return maker.get();
    }
}
