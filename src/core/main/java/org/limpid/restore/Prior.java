package org.limpid.restore;

import org.limpid.internal.run.Words;

/** What the result x is expected to look like. D is the forward difference, weighted by the voxel's shape. */
public enum Prior {
    /** With an automatic weight, learned or adaptive under a 2D PSF and adaptive-3d under a 3D one; else curvature. */
    AUTO,
    /** No prior: only the number of iterations keeps the noise down. */
    NONE,
    /** Total variation, the sum of the lengths of D x: flat regions with sharp edges. */
    TV,
    /** The sum of the absolute components of D x. */
    TV_ANISO,
    /** Smooth total variation: the sum of sqrt(|D x|^2 + beta^2). */
    HYPERSURFACE,
    /** The sum of the squared Laplacian of sqrt(x + beta): smooth structures of any brightness. */
    CURVATURE,
    /** Curvature that grows only linearly where there is structure: textures, and smooth objects with edges. */
    ADAPTIVE,
    /**
     * Wavelet coefficients, each weighted by its surroundings in a first result: textures. That result is the one of
     * ADAPTIVE, which takes the weight.
     */
    WAVELET,
    /** The sum of x^2. */
    TIKHONOV0,
    /** The sum of |D x|^2. */
    TIKHONOV1,
    /** The sum of x. */
    L1,
    /** As ADAPTIVE, but judging structure across neighbouring slices too: stacks, sparse or dense. */
    ADAPTIVE_3D,
    /**
     * The distance from the specimen that a trained network expects, given the result of ADAPTIVE: planes of any texture. The
     * weight is that of ADAPTIVE, and tells the network how noisy the image is.
     */
    LEARNED;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
