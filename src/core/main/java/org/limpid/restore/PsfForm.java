package org.limpid.restore;

import org.limpid.internal.run.Words;

/** What a {@link BlindDeconvolution} may change in a PSF: the option psf-model. */
public enum PsfForm {
    /** The pupil for a stack whose optics are known, unless a setting for a free PSF is given. */
    AUTO,
    /** Every voxel. */
    FREE,
    /** The phase in the objective's pupil: spherical aberration or defocus, astigmatism and coma. */
    PUPIL;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
