package org.limpid.testing;

import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;

/** Workers for tests that are not about threads. They start no thread, so they need no closing. */
public final class Serial {
    private Serial() {}

    public static Workers workers() {
        return new Workers(1);
    }

    public static Sweep sweep(Shape shape) {
        return new Sweep(shape, workers());
    }
}
