package org.limpid.restore;

import org.limpid.internal.run.Words;

/** How a {@link TheoreticalPsf} is computed. */
public enum PsfModel {
    /** STED if its factor is given; Gibson-Lanni if a depth or the specimen's index is; otherwise scalar. */
    AUTO,
    /** Widefield: the scalar diffraction integral of an aplanatic lens. */
    SCALAR,
    /** The same, for a point at some depth in a specimen whose index is not that of the immersion medium. */
    GIBSON_LANNI,
    /** Widefield with polarisation, for dipoles in all directions. It and the next four allow a mismatch too. */
    VECTORIAL,
    /** A scanned focus, seen through a pinhole. */
    CONFOCAL,
    /** Many foci and pinholes, with the light that crosses between them. */
    SPINNING_DISK,
    /** The square of the exciting intensity. */
    TWO_PHOTON,
    /** Widefield detection of a Gaussian sheet. */
    LIGHT_SHEET,
    /** A Gaussian, in 2D or 3D. */
    GAUSSIAN,
    /** An even disk, as from a lens far out of focus. It is flat. */
    DISK,
    /** The pattern (2 J1(v) / v)^2. It is flat. */
    AIRY,
    /** The peak 1 / (1 + r^2), in 2D or 3D. */
    LORENTZIAN,
    /** A straight path at a steady speed. It is flat. */
    MOTION,
    /** A confocal whose focus is narrowed by stimulated emission. */
    STED,
    /** Image scanning: a detector array whose pixels are reassigned, or a rescan, which does that optically. */
    ISM;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
