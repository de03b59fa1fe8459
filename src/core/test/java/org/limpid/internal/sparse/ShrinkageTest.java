package org.limpid.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShrinkageTest {
    private static final float[] POINTS = {-900, -1.3f, -1e-3f, 0, 1e-7f, 0.02f, 0.7f, 40};
    private static final float WEIGHT = 0.7f;

    @ParameterizedTest
    @ValueSource(doubles = {2e-4, 0.1, 5})
    void theSmoothedPenaltyHasItsFormulas(double s) {
        float[] value = new float[POINTS.length];
        float[] first = value.clone();
        float[] second = value.clone();
        Shrinkage.smoothed(s).addValue(POINTS, weights(), value, value.clone());
        Shrinkage.smoothed(s).derive(POINTS, weights(), first, second);
        for (int i = 0; i < POINTS.length; i++) {
            double size = Math.abs(POINTS[i]);
            assertThat((double) value[i]).isCloseTo(WEIGHT * (size - s * Math.log1p(size / s)), within(1e-6 * size));
            assertThat((double) first[i]).isCloseTo(WEIGHT * POINTS[i] / (s + size), within(1e-6));
            assertThat((double) second[i]).isCloseTo(WEIGHT * s / ((s + size) * (s + size)), withinPercentage(1e-3));
        }
    }

    /** Also far below the threshold, where the printed formula cancels to nothing. */
    @ParameterizedTest
    @ValueSource(doubles = {2e-4, 0.1, 5})
    void itsShrinkageSolvesTheOptimalityCondition(double s) {
        float[] z = shrunk(Shrinkage.smoothed(s));
        for (int i = 0; i < z.length; i++) {
            assertThat(z[i] + WEIGHT * z[i] / (s + Math.abs(z[i])))
                    .isCloseTo(POINTS[i], within(1e-6 * Math.abs(POINTS[i])));
        }
    }

    @Test
    void l1ThresholdsAndL2Divides() {
        for (int i = 0; i < POINTS.length; i++) {
            assertThat(shrunk(Shrinkage.L1)[i])
                    .isCloseTo(
                            Math.signum(POINTS[i]) * Math.max(0, Math.abs(POINTS[i]) - WEIGHT),
                            within(1e-6f * Math.abs(POINTS[i])));
            assertThat(shrunk(Shrinkage.L2)[i]).isEqualTo(POINTS[i] / (1 + 2 * WEIGHT));
        }
    }

    private static float[] shrunk(Shrinkage penalty) {
        float[] z = POINTS.clone();
        penalty.shrink(z, weights(), new float[z.length]);
        return z;
    }

    private static float[] weights() {
        float[] weights = new float[POINTS.length];
        Arrays.fill(weights, WEIGHT);
        return weights;
    }
}
