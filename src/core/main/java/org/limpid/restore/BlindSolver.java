package org.limpid.restore;

import org.limpid.internal.run.Words;

/** How {@link BlindDeconvolution} minimises over image and PSF. All are from Cornelio, Porta and Prato (2015). */
public enum BlindSolver {
    /** GPAM, which as a rule needs the fewest convolutions. */
    AUTO,
    /** Modified PALM: PALM with steps as long as a search allows. */
    MPALM,
    /** Proximal alternating linearised minimisation: one short, safe step on each in turn. Very slow. */
    PALM,
    /** Alternating proximal gradient: PALM with momentum. The objective may rise on the way. */
    APG,
    /** Gradient projection alternating minimisation: several Barzilai-Borwein steps on each in turn. */
    GPAM;

    /** The word for this choice in macros and the shell. */
    @Override
    public String toString() {
        return Words.of(this);
    }
}
