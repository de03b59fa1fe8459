package org.limpid.internal.diffusion;

import org.limpid.internal.solver.Stepper;

/**
 * Leads a {@link MaskSearch} to a given number of pixels. First the weight is steered until the mask adds up to about that
 * number. In noise and texture the mask is then still faint on many more pixels, each of which would cost as much to
 * store as a strong one. So the faintest are barred in stages, and the others make up for them.
 */
final class DensityControl implements Stepper {
    private static final int INTERVAL = 10;

    /** The shares of the iterations at which the steering and the barring end. */
    private static final double STEERED = 0.55;

    private static final double BARRED = 0.9;

    /** The largest factor by which the weight changes at once. */
    private static final double SHARPEST = 1.7;

    /** The weight waits while the sum nears its goal by this factor in an interval, or it would overshoot. */
    private static final double UNDER_WAY = 1.1;

    /** With less than this share of error in the objective, the mask is still thinning, and the weight rises gently. */
    private static final double UNSETTLED = 0.2;

    private static final double GENTLE = 1.15;

    private final MaskSearch search;
    private final long count;
    private final int iterations;
    private double lastExcess = Double.POSITIVE_INFINITY;
    private int steps;

    DensityControl(MaskSearch search, long count, int iterations) {
        this.search = search;
        this.count = count;
        this.iterations = iterations;
    }

    @Override
    public void step() {
        search.step();
        steps++;
        if (steps % INTERVAL > 0) {
            return;
        }
        boolean steering = steps < STEERED * iterations;
        steer(steering);
        if (search.support() < count) {
            search.allowAll();
        } else if (!steering && search.support() > count) {
            double stages = Math.max(1, (BARRED * iterations - steps) / INTERVAL);
            double support = (double) search.support();
            search.barAllBut(Math.round(support * Math.pow((double) count / support, 1 / stages)));
        }
    }

    @Override
    public double objective() {
        return search.objective();
    }

    private void steer(boolean mayRise) {
        double excess = search.mass() / (double) count;
        if (search.support() < count) {
            search.scaleWeight(1 / SHARPEST);
        } else if (excess < 1) {
            search.scaleWeight(Math.max(1 / SHARPEST, excess * excess));
        } else if (mayRise && lastExcess / excess < UNDER_WAY) {
            search.scaleWeight(Math.min(search.errorShare() < UNSETTLED ? GENTLE : SHARPEST, excess));
        }
        lastExcess = excess;
    }
}
