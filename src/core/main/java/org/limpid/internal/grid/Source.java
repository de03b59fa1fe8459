package org.limpid.internal.grid;

import java.util.function.Function;

/** A volume that is read a region at a time. Each read yields a new grid. */
public record Source(Shape shape, Function<Region, Grid> reader) {
    public Grid read(Region region) {
        return reader.apply(region);
    }
}
