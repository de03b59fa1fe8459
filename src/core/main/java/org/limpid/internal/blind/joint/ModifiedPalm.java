package org.limpid.internal.blind.joint;

/**
 * mPALM: Algorithm 1 of Cornelio, Porta and Prato, "A convergent least-squares regularized blind deconvolution
 * approach" (2015). It lengthens PALM's step until the unknown is nearly optimal or the decrease is no longer
 * sufficient, and then shortens it until the decrease is.
 */
public final class ModifiedPalm extends Alternation {

    private static final double DELTA = 0.1;
    private static final double MU = 1.5;
    private static final double C_MIN = 1e-10;

    private final InnerTolerance etaX;
    private final InnerTolerance etaH;

    public ModifiedPalm(JointFit fit) {
        super(fit);
        etaX = new InnerTolerance(fit.violation());
        etaH = new InnerTolerance(fit.violation());
    }

    @Override
    public void step() {
        descend(x, etaX);
        etaH.update(h.violation());
        descend(h, etaH);
        etaX.update(x.violation());
    }

    private static void descend(Subproblem z, InnerTolerance eta) {
        double c = z.lipschitz();
        boolean sufficient = tryStep(z, c);
        while (sufficient && c > C_MIN && !eta.isMetBy(z.trialViolation())) {
            c = Math.max(DELTA * c, C_MIN);
            sufficient = tryStep(z, c);
        }
        // The paper's box sets c to mu gamma L each time, and so would never leave this loop.
        while (!sufficient) {
            c = Math.min(MU * c, z.lipschitz());
            sufficient = tryStep(z, c);
        }
        z.take(1);
    }

    /** Proposes the step of length 1 / c, and tests condition 4 or 5, which the Lipschitz constant always meets. */
    private static boolean tryStep(Subproblem z, double c) {
        Subproblem.Move move = z.propose(c);
        double allowed = c / 2 * move.squaredLength();
        // The data term's excess is at hand, and often decides.
        return !(c < z.lipschitz()) || (move.dataExcess() <= allowed && z.excess(move, 1) <= allowed);
    }
}
