package org.limpid.internal.simulate;

import java.util.Locale;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.limpid.internal.grid.Grid;

/**
 * A simulated camera, which records gain * counts + offset.
 *
 * @param readNoise the standard deviation of Gaussian noise, in raw units
 * @param cauchyScale the half width of Cauchy noise, in counts
 */
public record SimulatedCamera(Kind kind, double gain, double offset, double readNoise, double cauchyScale) {
    /** The noise that a detector adds. */
    public enum Kind {
        /** Photon noise. */
        POISSON,
        /** Photon noise and read noise. */
        MIXED,
        /** Read noise alone. */
        GAUSSIAN,
        CAUCHY,
        NONE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Records light that is given in expected photons. */
    public Grid expose(Grid light, long seed) {
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed));
        return Grid.of(light.shape(), (x, y, z) -> {
            double expected = Math.max(0, light.get(x, y, z));
            double counts = switch (kind) {
                case POISSON, MIXED -> Photons.draw(expected, random.getRandomGenerator());
                case CAUCHY -> expected + random.nextCauchy(0, cauchyScale);
                case GAUSSIAN, NONE -> expected;
            };
            boolean read = kind == Kind.MIXED || kind == Kind.GAUSSIAN;
            return gain * counts
                    + offset
                    + (read ? readNoise * random.getRandomGenerator().nextGaussian() : 0);
        });
    }
}
