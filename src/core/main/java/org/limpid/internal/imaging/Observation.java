package org.limpid.internal.imaging;

import java.util.List;
import java.util.function.UnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.operator.Weighted;

/**
 * What was measured in one region of an image.
 *
 * @param pixels raw values, or counts once they are converted in place; NaN marks those that do not count
 * @param place where they lie in the whole image
 * @param sensitivity the positive factor on the light that reaches each pixel, or null if that is 1 everywhere. It may
 *     share its rows, and is not written to
 * @param correction what has been done to the pixels as they were read, or null
 */
public record Observation(Grid pixels, Region place, Shape whole, Grid sensitivity, Correction correction) {
    public Observation(Grid pixels, Region place, Shape whole, Grid sensitivity) {
        this(pixels, place, whole, sensitivity, null);
    }

    /** A whole image from a uniform camera. */
    public static Observation of(Grid pixels) {
        return new Observation(pixels, Region.whole(pixels.shape()), pixels.shape(), null);
    }

    public static List<Grid> pixels(List<Observation> observations) {
        return observations.stream().map(Observation::pixels).toList();
    }

    public Shape shape() {
        return place.size();
    }

    /** Other values in the same place. */
    public Observation with(Grid other) {
        return new Observation(other, place, whole, sensitivity);
    }

    /** A copy of a region, which is counted from this one's corner. */
    public Observation crop(Region inner) {
        return moved(inner.movedBy(place), whole, grid -> grid.crop(inner.corner(), inner.size()));
    }

    public Observation binned(Binning binning) {
        Region coarse = new Region(place.x() / 2, place.y() / 2, place.z(), Binning.shape(shape()));
        return moved(coarse, Binning.shape(whole), binning::means);
    }

    /** From the specimen to the light that these pixels count, given the instrument's operator for their place. */
    public LinearOperator through(LinearOperator blur) {
        return sensitivity == null ? blur : new Weighted(blur, sensitivity);
    }

    /**
     * Moves the exposure by which raw pixels were divided into the model, so that a dim slice counts with its own photons. Changes
     * the pixels in place.
     *
     * @param darkness the raw level that the model does not scale
     * @param saturation the raw level from which pixels stay as they are
     */
    public Observation withExposureInModel(double darkness, float saturation) {
        Grid exposure = correction == null ? null : correction.exposure(place).orElse(null);
        for (int r = 0; exposure != null && r < shape().rows(); r++) {
            float[] row = pixels.row(r);
            for (int x = 0; x < row.length; x++) {
                if (row[x] < saturation) {
                    row[x] = Math.min(
                            (float) (darkness + exposure.row(r)[x] * (row[x] - darkness)), Math.nextDown(saturation));
                }
            }
        }
        return exposure == null ? this : new Observation(pixels, place, whole, exposure, correction);
    }

    /** Puts the padding of the image back into a result for these pixels, which may be on a finer grid, and returns that. */
    public Grid padded(Grid result) {
        if (correction == null) {
            return result;
        } else if (result.shape().equals(shape())) {
            correction.restorePadding(result, place);
            return result;
        }
        Grid padding = padded(Grid.filled(shape(), Double.NaN));
        Shape factors = Shape.of(axis -> result.shape().size(axis) / shape().size(axis));
        return Grid.of(result.shape(), (x, y, z) -> {
            float fill = padding.get(x / factors.nx(), y / factors.ny(), z / factors.nz());
            return Float.isNaN(fill) ? result.get(x, y, z) : fill;
        });
    }

    /** The counts that a uniform camera would have given. They may be this one's own. */
    public Grid levelled(double background) {
        return sensitivity == null
                ? pixels
                : Grid.of(
                        shape(),
                        (x, y, z) -> background + (pixels.get(x, y, z) - background) / sensitivity.get(x, y, z));
    }

    private Observation moved(Region to, Shape within, UnaryOperator<Grid> map) {
        return new Observation(map.apply(pixels), to, within, sensitivity == null ? null : map.apply(sensitivity));
    }
}
