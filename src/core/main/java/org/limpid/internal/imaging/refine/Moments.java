package org.limpid.internal.imaging.refine;

import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** The third moments that a stack has under the phase of one PSF; see {@link Skewness}. More is better. */
final class Moments {
    /** The lead, in standard errors, that counts as clear. */
    private static final double CLEAR = 3;

    /** The share of the moment over all slices that the interior must hold. */
    private static final double LEAST_SHARE = 0.15;

    /** The share by which a change must raise the moment to be worth making. */
    private static final double LEAST_GAIN = 0.02;

    private final double[] tiles;
    private final double allSlices;

    /** Takes the moment of each tile away from the stack's ends, and the sum of the tiles over all slices. */
    Moments(double[] tiles, double allSlices) {
        this.tiles = tiles;
        this.allSlices = allSlices;
    }

    double total() {
        return StatUtils.sum(tiles);
    }

    /** Whether there is bright detail away from the stack's ends, without which no phase can be told. */
    boolean tell() {
        return total() > LEAST_SHARE * Math.abs(allSlices);
    }

    /** Student's paired t over the tiles: by how many standard errors these moments lead others. */
    double leadOver(Moments other) {
        double[] gains = MathArrays.ebeSubtract(tiles, other.tiles);
        double variance = StatUtils.variance(gains);
        return variance > 0 ? StatUtils.mean(gains) / Math.sqrt(variance / gains.length) : 0;
    }

    /**
     * Whether this change to a given PSF is clearly right. If the given one is true, the change and its opposite are
     * equally wrong, so the evidence is the lead over the opposite. A layer at an end of the stack can feign that lead
     * with its one cone, but not without a loss in its own slices, so that counts against the gain.
     */
    boolean convince(Moments opposite, Moments given) {
        double loss = Math.max(0, 1 - allSlices / given.allSlices);
        return leadOver(opposite) >= CLEAR && total() > (1 + LEAST_GAIN + loss) * given.total();
    }
}
