package org.limpid.internal.imaging.noise;

import java.io.Serializable;
import java.util.function.BooleanSupplier;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.restore.BadInputException;

/**
 * Finds clipping from the values alone, so that the same data give the same answer in any pixel type. Clipped pixels
 * pile up at the largest value, where a histogram would otherwise be thinning out. This holds the three largest values
 * that it was shown, with their counts. NaN pixels are ignored.
 */
public final class Saturation implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int PILE = 8;
    private static final int FEWEST_BITS = 8;

    private final float[] values = {Float.NEGATIVE_INFINITY, Float.NEGATIVE_INFINITY, Float.NEGATIVE_INFINITY};
    private final long[] counts = new long[values.length];

    /** The level at which an image is clipped, or infinity. */
    public static float level(Grid raw, BooleanSupplier noisy) {
        Saturation tops = new Saturation();
        tops.add(raw);
        return tops.level(noisy);
    }

    /** The level, with a warning, if any pixel reaches it; otherwise infinity. */
    public static float reached(Grid raw, float level, Remarks remarks) {
        long saturated = raw.countFrom(level);
        if (saturated == 0) {
            return Float.POSITIVE_INFINITY;
        } else if (raw.min() >= level) {
            throw new BadInputException("Every pixel is at or above the saturation level of " + level
                    + ", so no pixel is left to fit. Raise the level.");
        }
        remarks.warn(
                Remark.Kind.SATURATED,
                Words.pixels(saturated, raw.shape()) + " saturated at " + Words.number(level)
                        + ", and left out of the fit; the result there is a guess, and not to be measured. "
                        + "Shorten the exposure, or set saturation to none if these values are real.");
        return level;
    }

    public void add(Grid raw) {
        for (int r = 0; r < raw.shape().rows(); r++) {
            for (float value : raw.row(r)) {
                if (value >= values[2]) {
                    add(value, 1);
                }
            }
        }
    }

    /** Takes those of another part of the image. */
    public void add(Saturation other) {
        for (int i = 0; i < values.length; i++) {
            add(other.values[i], other.counts[i]);
        }
    }

    private void add(float value, long count) {
        int at = 0;
        while (at < values.length && values[at] > value) {
            at++;
        }
        if (at < values.length && values[at] < value) {
            System.arraycopy(values, at, values, at + 1, values.length - at - 1);
            System.arraycopy(counts, at, counts, at + 1, values.length - at - 1);
            values[at] = value;
            counts[at] = count;
        } else if (at < values.length) {
            counts[at] += count;
        }
    }

    /**
     * A small pile is enough at a converter's full scale, 2^n - 1. Elsewhere it takes a large one and a noisy image, since
     * a drawn or noise-free image has plateaus of its own.
     */
    public float level(BooleanSupplier noisy) {
        // A drawing with one or two values has no flanks that could have been cut off.
        if (values[2] == Float.NEGATIVE_INFINITY) {
            return Float.POSITIVE_INFINITY;
        }
        long steps = (long) values[0] + 1;
        boolean fullScale = steps - 1 == (double) values[0] && Long.bitCount(steps) == 1 && steps >= 1 << FEWEST_BITS;
        boolean clipped = fullScale
                ? counts[0] > counts[1]
                : counts[0] >= PILE && counts[0] > 4 * counts[1] && noisy.getAsBoolean();
        return clipped ? values[0] : Float.POSITIVE_INFINITY;
    }
}
