package org.limpid.internal.imaging.refine;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;

/**
 * The spectrum that the specimen would have if a PSF were true: the image's power, less the noise, over what the PSF
 * passes. A real specimen's spectrum neither rises with frequency nor falls faster than that of sharp edges.
 */
final class ImpliedSpecimen {
    /** The share of a ring's power that jitter between slices and the stack's ends may move to any axial frequency. */
    private static final double AXIAL_LEAK = 3e-4;

    /** The share of the strongest cell's power that the window may move to any other. */
    private static final double LATERAL_LEAK = 1e-6;

    /** The weights of neighbouring cells in a mean. */
    private static final double[] LOBE = {0.02, 0.25, 0.46, 0.25, 0.02};

    /** Cells are compared only if the PSF sets them this far apart, as a specimen's spectrum has dips of its own. */
    private static final double CONTRAST = 10;

    /** Noise that is correlated between pixels is taken to be at most this many times as strong at low frequencies. */
    private static final double MOST_COLOUR = 20;

    /** Porod's law: the power of bodies with sharp edges falls as the fourth power of the frequency. */
    private static final int POROD = 4;

    private final RingSpectrum spectrum;
    private final double[][] passed;

    /** The PSF has a sum of 1. */
    ImpliedSpecimen(RingSpectrum spectrum, Grid psf) {
        this.spectrum = spectrum;
        passed = spectrum.passedBy(psf);
    }

    /**
     * The factor by which the spectrum rises above its lowest value at any coarser detail. It holds for a band of
     * rings, as a periodic specimen or a ripple gives a peak in a few.
     *
     * @param coloured whether noise may be stronger at low frequencies than at the highest
     */
    double rise(boolean coloured) {
        double strongest = Arrays.stream(spectrum.power, 1, spectrum.rings())
                .mapToDouble(StatUtils::max)
                .max()
                .orElseThrow();
        double[][] power = smoothed(spectrum.power);
        double[][] transfer = smoothed(passed);
        double[] rises = new double[spectrum.rings()];
        for (int ring = RingSpectrum.FIRST_RING; ring < rises.length; ring++) {
            double floor = (coloured ? mostNoise(ring) : 2 * quiet(spectrum.rings() - 1)) + LATERAL_LEAK * strongest;
            for (int level = spectrum.firstLevel(); level < spectrum.levels(); level++) {
                double excess = spectrum.power[ring][level] - floor;
                double most = transfer[ring][level] + AXIAL_LEAK * StatUtils.mean(passed[ring]);
                for (int r = RingSpectrum.FIRST_RING; excess > 0 && r <= ring; r++) {
                    for (int l = 0; l <= level; l++) {
                        if (transfer[r][l] > CONTRAST * most) {
                            rises[ring] = Math.max(rises[ring], excess / most / (power[r][l] / transfer[r][l]));
                        }
                    }
                }
            }
        }
        Arrays.sort(rises);
        return rises[rises.length - Math.max(LOBE.length - 1, rises.length / 16)] * Math.pow(spectrum.shareSeen(), 2);
    }

    /** The factor by which the spectrum falls below Porod's law, up to a lateral frequency. */
    double fall(double frequency) {
        double highest = 0;
        double fall = 0;
        double noise = spectrum.levels() * spectrum.noise;
        int last = (int) Math.min(0.5 * spectrum.rings(), frequency / spectrum.ringWidth());
        for (int ring = RingSpectrum.FIRST_RING; ring <= last; ring++) {
            double power = StatUtils.sum(spectrum.power[ring]);
            double scale = Math.pow(ring, POROD) / StatUtils.sum(passed[ring]);
            highest = Math.max(highest, (power - mostNoise(ring) * spectrum.levels()) * scale);
            fall = Math.max(fall, highest / (Math.max(power - noise / 2, noise / 2) * scale));
        }
        return fall;
    }

    /** Noise is independent between slices, so a ring's quiet levels bound it. In a plane, its slope tells its colour. */
    private double mostNoise(int ring) {
        double outer = quiet(3 * spectrum.rings() / 4);
        double colour = Math.max(1, outer / quiet(spectrum.rings() - 1));
        double bound = Math.min(2 * colour * colour, MOST_COLOUR) * outer;
        return spectrum.levels() > 1 ? 2 * quiet(ring) : bound;
    }

    private double quiet(int ring) {
        return Quantiles.of(spectrum.power[ring].clone(), 0.25);
    }

    /** Over the main lobe of the windows, and a little more. */
    private double[][] smoothed(double[][] table) {
        double[][] smoothed = new double[spectrum.rings()][spectrum.levels()];
        for (int ring = RingSpectrum.FIRST_RING; ring < smoothed.length; ring++) {
            for (int level = 0; level < spectrum.levels(); level++) {
                for (int i = 0; i < LOBE.length * LOBE.length; i++) {
                    int r = Math.min(spectrum.rings(), ring + i / LOBE.length - LOBE.length / 2);
                    int l = Math.min(spectrum.levels() - 1, Math.abs(level + i % LOBE.length - LOBE.length / 2));
                    smoothed[ring][level] += LOBE[i / LOBE.length] * LOBE[i % LOBE.length] * table[r][l];
                }
            }
        }
        return smoothed;
    }
}
