package org.limpid.internal.frame;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * Context modelling, after Chang, Yu and Vetterli: a coefficient's spread is told by those around it. It takes two
 * rounds. The energy of the noisy neighbours gives a pilot image, and that of the pilot's gives the weights.
 */
public final class ContextModel {
    /** The reach of a context, in samples of its band: among noisy coefficients, and among the pilot's. */
    private static final double WIDE = 1.3;

    private static final double NARROW = 0.7;

    /** The range of a pilot's thresholds, as multiples of the noise's energy. */
    private static final double LOW = 1.8;

    private static final double HIGH = 3.5;

    /** The multiple that counts as structure, and its share of a band at which the threshold is halfway. */
    private static final double STRUCTURE = 6;

    private static final double RARE = 0.005;

    /** The noise that a frame lets through is averaged over this reach, in pixels. */
    private static final double REGION = 2.5;

    /** No spread is taken to be below this share of the noise. */
    private static final float LEAST_SPREAD = 1e-2f;

    /** Keeps a band without atoms, as a short axis can leave, from dividing by zero. */
    private static final float TINY = 1e-12f;

    private final Workers workers;
    private final Smoother wide;
    private final Smoother narrow;
    private final Smoother region;
    private final Map<Shape, Grid> spares = new HashMap<>();

    /** An estimate, and how little noise it holds at each pixel. */
    public record Pilot(Grid image, Grid trust) {
        /** The mean of several, each weighted by its trust. */
        public static Grid blend(List<Pilot> pilots) {
            Grid blend = new Grid(pilots.get(0).image.shape());
            float[] total = new float[blend.shape().nx()];
            for (int r = 0; r < blend.shape().rows(); r++) {
                Arrays.fill(total, 0);
                for (Pilot pilot : pilots) {
                    Rows.addProduct(blend.row(r), pilot.image.row(r), pilot.trust.row(r));
                    Rows.add(total, pilot.trust.row(r));
                }
                Rows.divide(blend.row(r), blend.row(r), total);
            }
            return blend;
        }
    }

    public ContextModel(Workers workers) {
        this.workers = workers;
        wide = new Smoother(WIDE, NARROW, workers);
        narrow = new Smoother(NARROW, NARROW, workers);
        region = new Smoother(REGION, 1, workers);
    }

    /**
     * Scales each coefficient by 1 - (threshold noise / energy)^2, or by 0.
     *
     * @param noise the variance of the noise in each band
     * @param z room for the coefficients
     */
    public Pilot pilot(TightFrame frame, Grid noisy, double[] noise, double smoothing, Bands z) {
        frame.applyAdjoint(noisy, z);
        Map<Shape, Grid> passed = new LinkedHashMap<>();
        for (int band = 0; band < z.size(); band++) {
            Grid own = z.band(band);
            Grid energy =
                    frame.isCoarse(band) ? null : energy(own, wide, spares.computeIfAbsent(own.shape(), Grid::new));
            Grid sum = passed.computeIfAbsent(own.shape(), Grid::new);
            float level = energy == null ? 0 : (float) (smoothing * threshold(energy, noise[band]) * noise[band]);
            float share = (float) (noise[band]
                    * (double) own.shape().count()
                    / (double) noisy.shape().count());
            eachRow(own, row -> {
                if (energy == null) {
                    Rows.shift(sum.row(row), sum.row(row), share);
                } else {
                    float[] gain = energy.row(row);
                    toGain(gain, level);
                    Rows.multiply(own.row(row), own.row(row), gain);
                    Rows.combine(sum.row(row), sum.row(row), share, gain);
                }
            });
        }
        return new Pilot(frame.synthesise(z), trust(passed.values(), noisy.shape()));
    }

    /** The rarer structure is in a band, the more it takes for energy not to be noise. */
    private static double threshold(Grid energy, double noise) {
        double structure = (double) energy.countFrom((float) (STRUCTURE * noise))
                / (double) energy.shape().count();
        return LOW + (HIGH - LOW) / (1 + structure / RARE);
    }

    private static void toGain(float[] energy, float level) {
        for (int i = 0; i < energy.length; i++) {
            float ratio = level / (Math.max(energy[i], level) + TINY);
            energy[i] = 1 - ratio * ratio;
        }
    }

    private Grid trust(Collection<Grid> passed, Shape image) {
        Grid trust = new Grid(image);
        eachRow(trust, row -> {
            float[] out = trust.row(row);
            for (Grid sum : passed) {
                Shape own = sum.shape();
                float[] in =
                        sum.row(row % image.ny() * own.ny() / image.ny(), row / image.ny() * own.nz() / image.nz());
                int step = image.nx() / own.nx();
                for (int phase = 0; phase < step; phase++) {
                    for (int x = 0; x < in.length; x++) {
                        out[step * x + phase] += in[x];
                    }
                }
            }
        });
        region.smooth(trust, trust);
        eachRow(trust, row -> {
            Rows.multiply(trust.row(row), trust.row(row), trust.row(row));
            Rows.shift(trust.row(row), trust.row(row), TINY);
            Rows.reciprocal(trust.row(row), trust.row(row));
        });
        return trust;
    }

    /**
     * Sets each weight to a factor times the noise's variance in its band, over the coefficient's spread in the pilot.
     * With a factor of 2 sqrt(2), that is equation 5.1 of Elad, Matalon and Zibulevsky.
     *
     * @param power 1 for a penalty like |z|; 2 divides by the square of the spread, for z^2
     */
    public void weigh(TightFrame frame, Grid pilot, double[] noise, double factor, int power, Bands weights) {
        frame.applyAdjoint(pilot, weights);
        for (int band = 0; band < weights.size(); band++) {
            Grid own = energy(weights.band(band), narrow, weights.band(band));
            float least = (float) (LEAST_SPREAD * LEAST_SPREAD * noise[band]) + TINY;
            float scale = (float) (factor * noise[band]);
            eachRow(own, row -> {
                float[] w = own.row(row);
                if (power == 1) {
                    Rows.root(w, w, least);
                } else {
                    Rows.shift(w, w, least);
                }
                Rows.reciprocal(w, w);
                Rows.scale(w, scale, w);
            });
        }
    }

    private Grid energy(Grid band, Smoother smoother, Grid out) {
        eachRow(band, row -> Rows.multiply(out.row(row), band.row(row), band.row(row)));
        smoother.smooth(out, out);
        return out;
    }

    private void eachRow(Grid grid, IntConsumer work) {
        workers.inChunks(
                grid.shape().rows(), (from, to) -> IntStream.range(from, to).forEach(work));
    }
}
