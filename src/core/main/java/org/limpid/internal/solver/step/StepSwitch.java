package org.limpid.internal.solver.step;

import java.util.Arrays;

/** Chooses the shortest recent short Barzilai-Borwein step while it and the long one differ by a moving threshold. */
public final class StepSwitch {
    /** The ratio of the short step to the long one below which the short one is taken, until the threshold moves. */
    static final double FIRST_THRESHOLD = 0.5;

    private static final int MEMORY = 3;

    private final double[] recentShort = new double[MEMORY];
    private double threshold = FIRST_THRESHOLD;
    private int count;

    public StepSwitch() {
        Arrays.fill(recentShort, Double.POSITIVE_INFINITY);
    }

    public double choose(double shortStep, double longStep) {
        recentShort[count++ % MEMORY] = shortStep;
        if (shortStep < threshold * longStep) {
            threshold *= 0.9;
            return Arrays.stream(recentShort).min().orElseThrow();
        }
        threshold *= 1.1;
        return longStep;
    }
}
