package org.limpid.internal.blind.joint;

/**
 * Proximal alternating linearised minimisation (Bolte, Sabach and Teboulle), as in section 2 of Cornelio, Porta and
 * Prato: one projected gradient step on each unknown, of the length that the Lipschitz constant guarantees.
 */
public final class Palm extends Alternation {

    /** The theory wants a factor above 1. */
    private static final double GAMMA = 1.01;

    public Palm(JointFit fit) {
        super(fit);
    }

    @Override
    public void step() {
        x.propose(GAMMA * x.lipschitz());
        x.take(1);
        h.propose(GAMMA * h.lipschitz());
        h.take(1);
    }
}
