package org.limpid.plugins.internal.host;

import ij.ImagePlus;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.tile.TileJob;
import org.limpid.internal.tile.Tiles;
import org.limpid.io.internal.imagej.Hyperstack;

/** Where tiles are restored and their results kept: in this process, or on a cluster. */
public interface TileExecutor {
    /** The bytes that a tile may take. To learn whether fewer than the wanted ones are free may take a moment. */
    long memory(long wanted);

    /** Whether results can stay in the memory that the tiles leave. */
    boolean sharesMemory();

    /** The result is like the second image in all but its values. So many volumes of a single tile may share the threads and the memory of this process. */
    Session open(VolumeSet volumes, Hyperstack like, Tiles tiles, boolean inMemory, int lanes);

    /** The work on one image. Channels and time points are counted from 0. */
    interface Session {
        /** One that is scanned where the tiles are restored. */
        Volume volume(int channel, int frame);

        /** The threads for one volume, of those that were given for all. */
        default int threads(int given) {
            return given;
        }

        /** Restores a volume, by the finish at the latest. The monitor gets its remarks, and the consumer its outcome. */
        void restore(int channel, int frame, TileJob job, VolumeMonitor monitor, Consumer<Outcome> done);

        /** Has the volumes that are under way tell their monitors how far they are. */
        default void reportProgress() {}

        /** Asks for the lines of info once every volume is done. */
        ImagePlus finish(String title, Supplier<String> info);

        /** Frees what will not be finished. */
        void abandon();

        /** The same for a run that was cancelled. Returns what to throw, which may hold what is finished. */
        default CancellationException cancel(CancellationException cause, Host host) {
            abandon();
            return cause;
        }
    }
}
