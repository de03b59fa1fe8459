package org.limpid.restore;

import java.util.List;
import java.util.Map;

/** What was chosen for the automatic settings, and why. */
public final class Tuning {
    private final Planner.Choice choice;
    private final List<String> notes;
    private final List<String> warnings;

    /** One solve of the search, on the pixels that were not held out. */
    public static final class Trial {
        private final Penalty penalty;
        private final double loss;

        Trial(Penalty penalty, double loss) {
            this.penalty = penalty;
            this.loss = loss;
        }

        /** The prior that was tried. */
        public Prior prior() {
            return penalty.prior();
        }

        /** Its weight. */
        public double weight() {
            return penalty.weight();
        }

        /** The mean of the data term over the held-out pixels. */
        public double loss() {
            return loss;
        }
    }

    Tuning(Planner.Choice choice, Remarks remarks) {
        this.choice = choice;
        notes = List.copyOf(remarks.notes());
        warnings = List.copyOf(remarks.warnings());
    }

    /** New settings with every choice fixed, to restore with as they are or after a change. */
    public Deconvolution.Builder builder() {
        return new Deconvolution.Builder(plan());
    }

    Plan plan() {
        return choice.plan();
    }

    /** As {@link Restoration#settings()}. */
    public Map<String, String> settings() {
        return plan().describe();
    }

    /**
     * What the noise tells of the camera, in raw units: {@code gain}, {@code offset} and {@code read-noise}, as far as
     * they can be told apart.
     */
    public Map<String, Double> estimates() {
        return choice.estimates();
    }

    /** The search for the prior and the weight, in the order tried; empty if there was none. */
    public List<Trial> trials() {
        return choice.trials();
    }

    /** Doubts about the input, each with its remedy. */
    public List<String> warnings() {
        return warnings;
    }

    /** What was estimated, assumed or adapted. */
    public List<String> notes() {
        return notes;
    }
}
