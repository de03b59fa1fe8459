package org.limpid.internal.term;

import java.io.Serializable;
import java.util.Set;

/**
 * All that the rest of the code knows of a kind of noise. Each is declared beside its data term, and registered in {@link Models}.
 *
 * @param name as in the shell
 * @param term takes the largest count
 * @param stiffness the term's second derivative where a prediction of the given count is right
 */
public record NoiseModel(String name, Set<Trait> traits, Formula<DataTerm> term, Formula<Double> stiffness)
        implements Serializable {
    /** What a solver or the search may ask of a noise model. */
    public enum Trait {
        CONVEX,
        /** A perfect fit costs 0. */
        VANISHING,
        /** The variance is the same everywhere. */
        LEAST_SQUARES,
        /** The variance grows with the light, so gain and offset matter. */
        PHOTONS,
        /** The term is Poisson's: no count is negative, and the fit keeps the flux. */
        POISSON,
        USES_READ_NOISE,
        /** It lets go of pixels that miss by more than a scale, and so has many minima. */
        HEAVY_TAILED
    }

    /** The figures of a camera that a term may use, in counts. */
    public interface Parameters {
        double readVariance();

        double cauchyScale();
    }

    /** A function of the camera and a count. */
    @FunctionalInterface
    public interface Formula<T> extends Serializable {
        T at(Parameters camera, double count);
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    @Override
    public String toString() {
        return name;
    }
}
