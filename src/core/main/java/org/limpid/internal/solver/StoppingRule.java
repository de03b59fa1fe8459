package org.limpid.internal.solver;

import java.util.List;

/** Decides when a run has converged. A rule is a value; what it remembers of one run is in its {@link Watch}. */
@FunctionalInterface
public interface StoppingRule {
    /** Follows one run. */
    @FunctionalInterface
    interface Watch {
        /**
         * Is asked after each step.
         *
         * @param objective at the start and after each step so far
         * @return how far the run is, from 0; 1 ends it
         */
        double progress(List<Double> objective);
    }

    /** Is called before the first step. */
    Watch watch(Stepper algorithm);

    /** For a run from a start whose objective is lower by so much than that of the plain one. */
    default StoppingRule after(double gain) {
        return this;
    }

    /** Whether it asks for more than a run does by default. */
    default boolean isStrict() {
        return false;
    }
}
