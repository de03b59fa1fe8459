package org.limpid.internal.solver;

/** An algorithm's state, and the step that improves it. {@link Driver} decides when to stop. */
public interface Stepper {
    void step();

    /** The objective at the current point. */
    double objective();
}
