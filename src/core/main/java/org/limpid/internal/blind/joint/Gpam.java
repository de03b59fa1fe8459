package org.limpid.internal.blind.joint;

/**
 * Gradient projection alternating minimisation (Bonettini): Algorithm 2 of Cornelio, Porta and Prato. Each unknown gets
 * a few steps of {@link GradientProjection}, until it is as near to optimal as mPALM would ask.
 */
public final class Gpam extends Alternation {

    /** The paper does not give its bound on the inner steps. */
    private static final int MOST_INNER = 10;

    private final InnerTolerance etaX;
    private final InnerTolerance etaH;
    private final GradientProjection onImage;
    private final GradientProjection onPsf;

    public Gpam(JointFit fit) {
        super(fit);
        etaX = new InnerTolerance(fit.violation());
        etaH = new InnerTolerance(fit.violation());
        onImage = new GradientProjection(x);
        onPsf = new GradientProjection(h);
    }

    @Override
    public void step() {
        descend(x, onImage, etaX);
        etaH.update(h.violation());
        descend(h, onPsf, etaH);
        etaX.update(x.violation());
    }

    private static void descend(Subproblem z, GradientProjection inner, InnerTolerance eta) {
        int steps = 1;
        while (inner.step() && steps < MOST_INNER && !eta.isMetBy(z.violation())) {
            steps++;
        }
    }
}
