package org.limpid.io.internal.imagej;

import java.awt.Rectangle;
import java.io.IOException;
import org.limpid.internal.grid.Shape;

/** Planes of one size that are read when they are asked for. No file stays open in between. */
public interface Planes {
    /** The width and the height of a plane, and their number. */
    Shape shape();

    /** That of the smallest of ImageJ's types that holds the values: 8, 16 or 32. */
    int bitDepth();

    /** The rows of an area, for each of some planes that are counted from 0. */
    float[][] read(int[] planes, Rectangle area) throws IOException;
}
