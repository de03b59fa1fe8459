package org.limpid.internal.imaging.refine;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;

/** Finds how much of one aberration a stack's phase shows, with its sign. Amounts are in waves RMS. */
final class PhaseFit {
    private static final double STEP = 0.03;
    private static final int MOST_STEPS = 11;

    /** From about five steps on a focus splits in two, and a second peak may lie beyond a dip. */
    private static final int FEWEST_STEPS = 7;

    /** So much costs under 2% of the peak, and a specimen's own shape can pass for it. */
    private static final double NEGLIGIBLE = 0.02;

    /** Without this lead of one sign over the other at two steps, in standard errors, the search is not begun. */
    private static final double HINT = 2;

    private final DoubleFunction<Moments> under;
    private final Map<Double, Moments> known = new HashMap<>();

    /** Takes the moments of the given PSF, and those under an amount of the aberration. */
    PhaseFit(Moments given, DoubleFunction<Moments> under) {
        this.under = under;
        known.put(0.0, given);
    }

    /** Empty if the stack shows no sign of the aberration. */
    OptionalDouble best() {
        double lead = at(0).tell() ? at(2 * STEP).leadOver(at(-2 * STEP)) : 0;
        return Math.abs(lead) < HINT
                ? OptionalDouble.empty()
                : LineSearch.peak(waves -> at(waves).total(), Math.copySign(STEP, lead), FEWEST_STEPS, MOST_STEPS);
    }

    boolean isClear(double waves) {
        return Math.abs(waves) >= NEGLIGIBLE && at(waves).convince(at(-waves), at(0));
    }

    Moments at(double waves) {
        return known.computeIfAbsent(waves, under::apply);
    }
}
