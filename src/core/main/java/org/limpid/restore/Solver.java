package org.limpid.restore;

import org.limpid.internal.run.Words;

/**
 * The algorithm that minimises the objective. A convex model has Gaussian or Poisson noise, and neither the curvature
 * nor the adaptive prior.
 */
public enum Solver {
    /** {@link #CG} where the model suits it and the metric and the step length are automatic too; otherwise {@link #VMILAN}. */
    AUTO,
    /** The variable metric inexact line-search algorithm of Bonettini et al., for every model. */
    VMILAN,
    /** Scaled gradient projection, which is VMILAn for the priors that are smooth. */
    SGP,
    /** The proximal Armijo method of Porta and Loris, for every model. */
    PAM,
    /** Their proximal Khobotov method, for convex models. */
    PKM,
    /** Their generalised alternating extragradient method, for convex models. */
    AEM,
    /**
     * Variable metric forward-backward splitting, for all priors but the curvature and the adaptive one. Under Poisson
     * noise it needs a background.
     */
    VMFB,
    /** Forward-backward splitting with backtracking, for every model. */
    FB,
    /** Its accelerated form, for convex models. */
    FISTA,
    /** The method of Harmany, Marcia and Willett, for convex models with Poisson noise. */
    SPIRAL,
    /** Richardson-Lucy, for Poisson noise and no prior. */
    RL,
    /** Projected conjugate gradients, for the priors that are smooth. */
    CG;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
