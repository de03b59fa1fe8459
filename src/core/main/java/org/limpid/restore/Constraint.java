package org.limpid.restore;

import org.limpid.internal.run.Words;

/** A norm of the result x that {@link SemiBlindDeconvolution} can bound. D is the forward difference, as in {@link Prior}. */
public enum Constraint {
    /** The sum of |x|. */
    L1,
    /** The square root of the sum of x^2. */
    L2,
    /** The largest |x|. */
    MAX,
    /** The sum of the absolute components of D x, which is the anisotropic total variation. */
    GRADIENT_L1,
    /** The square root of the sum of |D x|^2. */
    GRADIENT_L2,
    /** The largest absolute component of D x. */
    GRADIENT_MAX;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
