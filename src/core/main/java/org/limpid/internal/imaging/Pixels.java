package org.limpid.internal.imaging;

import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.noise.Saturation;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.restore.BadInputException;

/** Decides which pixels of an image count. */
public final class Pixels {
    private Pixels() {}

    /** Overwrites with NaN every pixel that is infinite or masked out. The mask may be null. */
    public static void dropUnusable(
            Grid raw, RandomAccessibleInterval<? extends RealType<?>> givenMask, Remarks remarks) {
        long broken = drop(raw, givenMask);
        if (broken > 0) {
            remarks.warn(Words.pixels(broken, raw.shape()) + " NaN or infinite, and left out of the fit.");
        }
    }

    /** The same without a warning. Returns how many pixels inside the mask were NaN or infinite. */
    public static long drop(Grid raw, RandomAccessibleInterval<? extends RealType<?>> givenMask) {
        Shape shape = raw.shape();
        Grid mask = givenMask == null ? null : Inputs.read(givenMask, "mask");
        if (mask != null) {
            Volume.requireFit(mask.shape(), shape);
        }
        long broken = 0;
        long masked = 0;
        for (int r = 0; r < shape.rows(); r++) {
            float[] row = raw.row(r);
            float[] keep = mask == null ? null : mask.row(r % mask.shape().rows());
            for (int x = 0; x < row.length; x++) {
                if (keep != null && !(Math.abs(keep[x]) > 0)) {
                    row[x] = Float.NaN;
                    masked++;
                } else if (!Float.isFinite(row[x])) {
                    row[x] = Float.NaN;
                    broken++;
                }
            }
        }
        if (masked == shape.count()) {
            throw new BadInputException("The mask is zero everywhere, so no pixel is left to fit. "
                    + "Pixels that are not zero in the mask are the ones that count.");
        }
        if (masked + broken == shape.count()) {
            throw new BadInputException("Every pixel of the image" + (masked > 0 ? " inside the mask" : "")
                    + " is NaN or infinite, so there is nothing to restore.");
        }
        return broken;
    }

    /** The raw value from which pixels count as saturated; infinite if none do. */
    public static float saturationLevel(Grid raw, OptionalDouble given, BooleanSupplier noisy, Remarks remarks) {
        float level = (float) given.orElseGet(() -> Saturation.level(raw, noisy));
        if (raw.min() >= level) {
            throw new BadInputException("Every pixel is at or above the saturation level of " + level
                    + ", so no pixel is left to fit. Raise the level.");
        }
        long saturated = raw.countFrom(level);
        if (saturated == 0) {
            return Float.POSITIVE_INFINITY;
        }
        remarks.warn(Words.pixels(saturated, raw.shape()) + " saturated at " + Words.number(level)
                + ", and left out of the fit; the result there is a guess, and not to be measured. "
                + "Shorten the exposure, or set saturation to none if these values are real.");
        return level;
    }
}
