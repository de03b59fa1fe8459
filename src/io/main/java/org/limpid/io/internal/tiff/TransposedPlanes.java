package org.limpid.io.internal.tiff;

import java.awt.Rectangle;
import java.io.IOException;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.imagej.Planes;

/** Planes that are stored column by column. */
record TransposedPlanes(Planes stored) implements Planes {
    @Override
    public Shape shape() {
        return new Shape(
                stored.shape().ny(), stored.shape().nx(), stored.shape().nz());
    }

    @Override
    public int bitDepth() {
        return stored.bitDepth();
    }

    @Override
    public float[][] read(int[] planes, Rectangle area) throws IOException {
        float[][] values = stored.read(planes, new Rectangle(area.y, area.x, area.height, area.width));
        for (int p = 0; p < values.length; p++) {
            float[] columns = values[p];
            values[p] = new float[columns.length];
            for (int i = 0; i < columns.length; i++) {
                values[p][i] = columns[i % area.width * area.height + i / area.width];
            }
        }
        return values;
    }
}
