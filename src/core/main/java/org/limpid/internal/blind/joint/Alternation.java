package org.limpid.internal.blind.joint;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.solver.Algorithm;

/** A method of blind deconvolution, whose step improves first the image and then the PSF. */
public abstract sealed class Alternation implements Algorithm permits Palm, ModifiedPalm, Apg, Gpam {

    final JointFit fit;
    final Subproblem x;
    final Subproblem h;

    Alternation(JointFit fit) {
        this.fit = fit;
        x = fit.image();
        h = fit.psf();
    }

    @Override
    public final Grid solution() {
        return x.point();
    }

    public final Grid psf() {
        return h.point();
    }

    @Override
    public final double objective() {
        return fit.value();
    }
}
