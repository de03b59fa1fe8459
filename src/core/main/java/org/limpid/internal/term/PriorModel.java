package org.limpid.internal.term;

import java.io.Serializable;
import java.util.Set;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.operator.Differences;

/**
 * All that the rest of the code knows of a prior. Each is declared beside its arithmetic, and registered in {@link Models}.
 *
 * @param name as in the shell
 * @param grids how many of the size of the unknowns it keeps, at most
 * @param smooth its share of the smooth part of the objective, or null
 * @param proximal the prior with the constraint that nothing is negative, or null if it is smooth
 */
public record PriorModel(
        String name, Set<Trait> traits, Scaling scaling, int grids, SmoothPart smooth, ProximalPart proximal)
        implements Serializable {
    public static final PriorModel NONE =
            new PriorModel("none", Set.of(Trait.CONVEX), new Scaling(0, 1, 0), 0, null, null);

    /** What a solver or the search may ask of a prior. */
    public enum Trait {
        CONVEX,
        USES_BETA,
        /** It weighs only the sum of x, which the data all but fix, so it holds no noise down. */
        FLUX_ONLY,
        /** Its scaling is a guess, so its weight has no floor, and no start is sought on binned pixels. */
        UNKNOWN_SCALING,
        /** Its minimum is the pilot of a second stage, in a wavelet frame. */
        REFINED,
        /** Its minimum is the pilot of a second stage, about what a network expects. */
        LEARNED
    }

    /**
     * How the weight goes with the image.
     *
     * @param usualWeight the rule of thumb, as a share of the pull of the noise
     * @param degree 1 or 2: the power of the image's brightness with which the prior grows
     * @param order the power of the samples' distance with which it grows on a smooth image
     */
    public record Scaling(double usualWeight, int degree, int order) implements Serializable {}

    /** Sets a smooth prior up for the sweep's unknowns. */
    @FunctionalInterface
    public interface SmoothPart extends Serializable {
        SmoothPrior on(Differences differences, double beta, Sweep sweep);
    }

    /** The same for one that is not smooth. */
    @FunctionalInterface
    public interface ProximalPart extends Serializable {
        Proximal on(Differences differences, double weight, Sweep sweep);
    }

    public PriorModel(String name, Set<Trait> traits, Scaling scaling, int grids, SmoothPart smooth) {
        this(name, traits, scaling, grids, smooth, null);
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** Whether the margin's unknowns may lie far apart. A prior on the values would find light cheap there, and a frame needs an even grid. */
    public boolean allowsGradedMargin() {
        return isNone() || (scaling.order() > 0 && !is(Trait.REFINED) && !is(Trait.UNKNOWN_SCALING));
    }

    public boolean hasSecondStage() {
        return is(Trait.REFINED) || is(Trait.LEARNED);
    }

    public boolean isSmooth() {
        return proximal == null;
    }

    public boolean isNone() {
        return smooth == null && proximal == null;
    }

    @Override
    public String toString() {
        return name;
    }
}
