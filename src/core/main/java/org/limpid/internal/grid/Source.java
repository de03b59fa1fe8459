package org.limpid.internal.grid;

import java.util.function.Function;

/** A volume that is read a region at a time. Each read yields a new grid. */
public record Source(Shape shape, Function<Region, Grid> reader) {
    public static Source of(Grid pixels) {
        return new Source(pixels.shape(), region -> pixels.crop(region.corner(), region.size()));
    }

    public Grid read(Region region) {
        return reader.apply(region);
    }
}
