package org.limpid.internal.imaging;

import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.restore.BadInputException;

/** One channel at one time point, with the mask of the pixels that count. Both are read a region at a time. */
public record Volume(Source image, Optional<Source> mask) {
    public Volume {
        mask.ifPresent(given -> requireFit(given.shape(), image.shape()));
    }

    public static void requireFit(Shape mask, Shape image) {
        if (!mask.equals(image) && !mask.equals(new Shape(image.nx(), image.ny(), 1))) {
            throw new BadInputException("The mask is " + mask + ", but the image is " + image
                    + ". Give a mask of the size of the image, or of one slice.");
        }
    }

    public Shape shape() {
        return image.shape();
    }

    /** A single slice stands for all. */
    public Optional<Grid> maskOf(Region region) {
        Shape size = region.size();
        return mask.map(given -> given.read(
                given.shape().nz() > 1
                        ? region
                        : new Region(region.x(), region.y(), 0, new Shape(size.nx(), size.ny(), 1))));
    }

    /** With NaN for every pixel that is infinite or masked out. */
    public Grid usable(Region region) {
        Grid pixels = image.read(region);
        Optional<Grid> keep = maskOf(region);
        for (int r = 0; r < region.size().rows(); r++) {
            float[] row = pixels.row(r);
            float[] marks =
                    keep.isPresent() ? keep.get().row(r % keep.get().shape().rows()) : null;
            for (int x = 0; x < row.length; x++) {
                if (!Float.isFinite(row[x]) || (marks != null && !(Math.abs(marks[x]) > 0))) {
                    row[x] = Float.NaN;
                }
            }
        }
        return pixels;
    }
}
