package org.limpid.internal.deconvolve;

import java.util.function.Function;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.operator.Footprint;
import org.limpid.internal.plan.LearnedRefinement;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.plan.WaveletRefinement;
import org.limpid.internal.solver.Method;
import org.limpid.internal.term.AdaptivePrior;
import org.limpid.internal.term.CurvaturePrior;
import org.limpid.internal.term.PriorModel;
import org.limpid.restore.Boundary;
import org.limpid.restore.Solver;

/**
 * Predicts the memory and the work that it takes to restore an image or a tile.
 *
 * @param footprint that for a part of a size
 * @param factors how many unknowns make a voxel
 */
public record SolveCost(
        Boundary boundary,
        Method method,
        PriorModel prior,
        Shape psf,
        Shape factors,
        Function<Shape, Footprint> footprint) {
    /** The spectrum of the PSF and that of the image. */
    private static final int BLUR_GRIDS = 2;

    static SolveCost of(Plan plan) {
        return of(plan.numerics().boundary(), plan.method(), plan.penalty().prior(), plan.instrument());
    }

    /** The prior is the largest that the settings may come to. */
    public static SolveCost of(Settings settings, Instrument instrument) {
        return of(
                settings.boundary(),
                settings.method(),
                largestPrior(settings, instrument.psf().shape()),
                instrument);
    }

    /** For any PSF of a size. */
    public static SolveCost atMost(Settings settings, Shape psf) {
        Shape factors = settings.layout().upsample();
        boolean lone = settings.layout().thickness() > 0;
        return new SolveCost(
                settings.boundary(),
                settings.method(),
                largestPrior(settings, psf),
                psf,
                factors,
                part -> Footprint.plain(
                        lone ? new Shape(part.nx(), part.ny(), 2).times(factors) : part.times(factors),
                        psf.times(factors)));
    }

    private static SolveCost of(Boundary boundary, Method method, PriorModel prior, Instrument instrument) {
        return new SolveCost(
                boundary,
                method,
                prior,
                instrument.psf().shape(),
                instrument.layout().upsample(),
                boundary == Boundary.UNKNOWN && prior.allowsGradedMargin()
                        ? instrument::gradedFootprint
                        : instrument::footprint);
    }

    private static PriorModel largestPrior(Settings settings, Shape psf) {
        return settings.prior()
                .orElse(
                        settings.solver() == Solver.RL
                                ? PriorModel.NONE
                                : settings.weight().isPresent()
                                        ? CurvaturePrior.MODEL
                                        : psf.nz() > 1 ? AdaptivePrior.SPATIAL : AdaptivePrior.LEARNED);
    }

    public long bytes(Shape image) {
        Shape part = part(image);
        Footprint size = footprint.apply(part);
        double field = (double) part.times(factors).count();
        // Other boundaries have no unknowns in the margin, but all save the periodic one have it in their transforms.
        double unknowns = boundary == Boundary.UNKNOWN ? size.unknowns() : field;
        double transformed = boundary == Boundary.PERIODIC ? field : size.transformed();
        Shape reach = part.nz() == 1 ? new Shape(psf.nx(), psf.ny(), 1) : psf;
        return Heap.bytes((prior.is(PriorModel.Trait.REFINED) ? WaveletRefinement.floats(Shape.scene(part, reach)) : 0)
                + (prior.is(PriorModel.Trait.LEARNED) ? LearnedRefinement.floats(part) : 0)
                + BLUR_GRIDS * transformed
                + (method.grids() + prior.grids()) * unknowns
                + 3.0 * (double) part.count()
                + (part.equals(image) ? 2.0 : 3.0) * (double) image.count()
                // The light before it is pooled, and what the result has more than the image.
                + (factors.equals(Shape.ONE)
                        ? 0
                        : field + (double) image.times(factors).count()));
    }

    /** In voxels, and in proportion to the time. */
    public double work(Shape image) {
        Shape part = part(image);
        return footprint.apply(part).work() * image.nz() / part.nz();
    }

    private Shape part(Shape image) {
        return psf.nz() == 1 ? new Shape(image.nx(), image.ny(), 1) : image;
    }
}
