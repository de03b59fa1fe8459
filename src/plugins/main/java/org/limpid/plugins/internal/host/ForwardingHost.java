package org.limpid.plugins.internal.host;

import ij.measure.ResultsTable;
import java.util.List;
import java.util.function.Supplier;
import org.limpid.plugins.internal.page.MarkedPicture;

/** A host that differs from another in what a subclass overrides. */
public class ForwardingHost implements Host {
    private final Host host;

    protected ForwardingHost(Host host) {
        this.host = host;
    }

    /** The same host with another executor of tiles. */
    public static Host with(Host host, TileExecutor executor) {
        return new ForwardingHost(host) {
            @Override
            public TileExecutor tileExecutor() {
                return executor;
            }
        };
    }

    @Override
    public void progress(double fraction) {
        host.progress(fraction);
    }

    @Override
    public boolean isCancelled() {
        return host.isCancelled();
    }

    @Override
    public void note(String message) {
        host.note(message);
    }

    @Override
    public void warn(String message) {
        host.warn(message);
    }

    @Override
    public TileExecutor tileExecutor() {
        return host.tileExecutor();
    }

    @Override
    public boolean offersUnfinished() {
        return host.offersUnfinished();
    }

    @Override
    public void picture(String title, Supplier<List<MarkedPicture>> pictures) {
        host.picture(title, pictures);
    }

    @Override
    public void display(String title, Supplier<ResultsTable> table) {
        host.display(title, table);
    }

    @Override
    public <T> T once(Object key, Class<T> type, Supplier<T> maker) {
        return host.once(key, type, maker);
    }
}
