package org.limpid.restore;

import org.limpid.internal.run.Words;

/** The solvers of Elad, Matalon and Zibulevsky (2006). Each takes two products with the operator an iteration. */
public enum SparseSolver {
    /** PCD_SESOP, the fastest as a rule. */
    AUTO,
    /** Parallel coordinate descent, with a line search. */
    PCD,
    /** Separable surrogate functionals: iterated shrinkage. */
    SSF,
    /** The same, with a line search. */
    SSF_LS,
    /** The best combination of the gradient and the last steps. It needs a penalty that is smooth. */
    SESOP,
    /** The same, with the gradient divided by the diagonal of the Hessian. */
    PRE_SESOP,
    /** The best combination of PCD's direction and the last steps. */
    PCD_SESOP,
    /** The best combination of SSF's direction and the last steps. */
    SSF_SESOP;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
