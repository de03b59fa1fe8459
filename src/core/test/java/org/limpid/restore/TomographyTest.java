package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An example of bringing one's own operator. It uses nothing but the public API. */
@Tag("quality")
class TomographyTest {
    private static final int SIDE = 45;
    private static final int BINS = 66;
    private static final int ANGLES = 16;

    /** Parallel beams. Each pixel's value is shared between the two bins nearest to where it falls. */
    private static class Radon implements LinearMap {
        /** One share of one pixel. */
        private interface Ray {
            void add(int pixel, int bin, float share);
        }

        @Override
        public void apply(float[] image, float[] sinogram) {
            trace((pixel, bin, share) -> sinogram[bin] += share * image[pixel]);
        }

        @Override
        public void applyAdjoint(float[] sinogram, float[] image) {
            trace((pixel, bin, share) -> image[pixel] += share * sinogram[bin]);
        }

        private static void trace(Ray ray) {
            for (int angle = 0; angle < ANGLES; angle++) {
                double cos = Math.cos(Math.PI * angle / ANGLES);
                double sin = Math.sin(Math.PI * angle / ANGLES);
                for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
                    double place = x(pixel) * cos + y(pixel) * sin + BINS / 2.0;
                    int bin = (int) place;
                    ray.add(pixel, angle * BINS + bin, (float) (bin + 1 - place));
                    ray.add(pixel, angle * BINS + bin + 1, (float) (place - bin));
                }
            }
        }
    }

    @Test
    void fewNoisyProjectionsGiveTheSliceFarBetterThanLeastSquares() {
        Restoration sparse = SparseInversion.builder(2).build().solve(new Radon(), sinogram(1), SIDE, SIDE);
        Restoration plain = SparseInversion.builder(0)
                .tolerance(0)
                .iterations(2000)
                .build()
                .solve(new Radon(), sinogram(1), SIDE, SIDE);
        Restoration stoppedEarly =
                SparseInversion.builder(0).iterations(50).build().solve(new Radon(), sinogram(1), SIDE, SIDE);
        assertThat(error(sparse, 1))
                .isLessThan(0.2)
                .isLessThan(0.7 * error(plain, 1))
                .isLessThan(error(stoppedEarly, 1));
    }

    @Test
    void thePenaltyStillHoldsTheNoiseDownAtTheMinimum() {
        SparseInversion.Builder settings = SparseInversion.builder(2).tolerance(0);
        double early = error(settings.iterations(200).build().solve(new Radon(), sinogram(1), SIDE, SIDE), 1);
        double late = error(settings.iterations(2000).build().solve(new Radon(), sinogram(1), SIDE, SIDE), 1);
        assertThat(late).isLessThan(1.1 * early);
    }

    @ParameterizedTest
    @EnumSource(names = {"PCD", "SSF_LS", "SSF_SESOP", "PRE_SESOP", "SESOP", "SSF"})
    void everySolverNearsTheSameMinimum(SparseSolver solver) {
        SparseInversion.Builder settings = SparseInversion.builder(100)
                .penalty(SparsePenalty.L2)
                .frame(Frame.ORTHOGONAL)
                .tolerance(0);
        List<Double> best = settings.iterations(40)
                .build()
                .solve(new Radon(), sinogram(1), SIDE, SIDE)
                .objective();
        List<Double> own = settings.solver(solver)
                .iterations(150)
                .build()
                .solve(new Radon(), sinogram(1), SIDE, SIDE)
                .objective();
        assertThat(own.get(150)).isCloseTo(best.get(40), withinPercentage(0.5));
    }

    @Test
    void theResultScalesWithDataAndWeight() {
        double large = error(
                SparseInversion.builder(2e12).iterations(60).build().solve(new Radon(), sinogram(1e12), SIDE, SIDE),
                1e12);
        double small = error(
                SparseInversion.builder(2e-12).iterations(60).build().solve(new Radon(), sinogram(1e-12), SIDE, SIDE),
                1e-12);
        assertThat(large).isCloseTo(small, withinPercentage(3));
    }

    @Test
    void aWrongAdjointOrSizeIsRefused() {
        SparseInversion inversion = SparseInversion.builder(1).build();
        LinearMap wrong = new Radon() {
            @Override
            public void applyAdjoint(float[] sinogram, float[] image) {
                System.arraycopy(sinogram, 0, image, 0, sinogram.length);
            }
        };
        assertThatThrownBy(() -> inversion.solve(wrong, sinogram(1), SIDE, SIDE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not the adjoint");
        assertThatThrownBy(() -> inversion.solve(new Radon(), sinogram(1))).hasMessageContaining("1 to 3 sizes");
        assertThatThrownBy(() -> inversion.solve(new Radon(), sinogram(1), 2048, 2048, 2048))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("does not fit the array");
        assertThatThrownBy(() -> inversion.solve(new Radon(), sinogram(Double.NaN), SIDE, SIDE))
                .hasMessageContaining("NaN");
    }

    /** A disc with a square hole. */
    private static float slice(int pixel) {
        return Math.hypot(x(pixel), y(pixel)) > 18 || Math.max(Math.abs(x(pixel) - 4), Math.abs(y(pixel))) < 6 ? 0 : 1;
    }

    private static int x(int pixel) {
        return pixel % SIDE - SIDE / 2;
    }

    private static int y(int pixel) {
        return pixel / SIDE - SIDE / 2;
    }

    private static float[] sinogram(double scale) {
        float[] sinogram = new float[ANGLES * BINS];
        Radon.trace((pixel, bin, share) -> sinogram[bin] += share * slice(pixel));
        Random random = new Random(1);
        for (int bin = 0; bin < sinogram.length; bin++) {
            sinogram[bin] = (float) (scale * (sinogram[bin] + 0.3 * random.nextGaussian()));
        }
        return sinogram;
    }

    private static double error(Restoration result, double scale) {
        double squares = 0;
        double area = 0;
        for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
            squares += Math.pow(result.image().getAt(pixel % SIDE, pixel / SIDE).get() / scale - slice(pixel), 2);
            area += slice(pixel);
        }
        return Math.sqrt(squares / area);
    }
}
