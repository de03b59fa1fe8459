package org.limpid.internal.blind.joint;

import org.limpid.internal.grid.Grid;

/**
 * The alternating proximal gradient method (Xu and Yin), as in section 4.2 of Cornelio, Porta and Prato: PALM's steps,
 * each from an extrapolated point. The objective may rise.
 */
public final class Apg extends Alternation {

    private static final double DAMPING = 0.99;

    private final Momentum ofImage;
    private final Momentum ofPsf;
    private double t = 1;

    public Apg(JointFit fit) {
        super(fit);
        ofImage = new Momentum(x);
        ofPsf = new Momentum(h);
    }

    @Override
    public void step() {
        double next = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
        ofImage.step((t - 1) / next);
        ofPsf.step((t - 1) / next);
        t = next;
    }

    /** An unknown, with its point and its Lipschitz constant of the step before. */
    private static final class Momentum {

        private final Subproblem z;
        private final Grid previous;
        private double previousLipschitz;

        Momentum(Subproblem z) {
            this.z = z;
            previous = z.point().copy();
        }

        void step(double mostOmega) {
            double lipschitz = z.lipschitz();
            z.extrapolate(Math.min(mostOmega, DAMPING * Math.sqrt(previousLipschitz / lipschitz)), previous);
            z.propose(lipschitz);
            z.take(1);
            previousLipschitz = lipschitz;
        }
    }
}
