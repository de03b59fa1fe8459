package org.limpid.internal.frame;

import java.util.List;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;

/**
 * A dictionary with A A' = I, so that the adjoint gives coefficients from which {@link #apply} rebuilds the image. Its
 * atoms wrap around the edges, and those of a band are shifts of one another.
 */
public interface TightFrame extends Synthesis {
    /** Whether a band holds the local means, which are not sparse. */
    boolean isCoarse(int band);

    /** The frames that this one is the union of. */
    default List<TightFrame> parts() {
        return List.of(this);
    }

    /** The squared norm of a band's atoms, by building one. */
    default double atomNorm(int band) {
        Bands z = Bands.zeros(bands());
        z.band(band).set(0, 0, 0, 1);
        return RandomProbes.energy(synthesise(z));
    }

    default Grid synthesise(Bands z) {
        Grid x = new Grid(range());
        apply(z, x);
        return x;
    }
}
