package org.limpid.internal.blind.joint;

/** The tolerance eta on one unknown's projected gradient (Cornelio, Porta and Prato, equations 7 to 9). */
final class InnerTolerance {

    private static final double FIRST_SHARE = 1e-3;
    private static final double TIGHTENING = 0.1;

    private double eta;

    /** Takes the norm of the whole projected gradient at the start. */
    InnerTolerance(double firstViolation) {
        eta = FIRST_SHARE * firstViolation;
    }

    boolean isMetBy(double violation) {
        return violation <= eta;
    }

    /** A tolerance that is met before the unknown has moved is too loose. */
    void update(double violation) {
        if (isMetBy(violation)) {
            eta *= TIGHTENING;
        }
    }
}
