package org.limpid.internal.deconvolve;

import java.util.function.Function;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.operator.Footprint;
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
 * @param graded the footprint for a part of a size, where the margin may be graded
 */
public record SolveCost(
        Boundary boundary, Method method, PriorModel prior, Shape psf, Function<Shape, Footprint> graded) {
    /** The spectrum of the PSF and that of the image. */
    private static final int BLUR_GRIDS = 2;

    static SolveCost of(Plan plan) {
        return new SolveCost(
                plan.numerics().boundary(),
                plan.method(),
                plan.penalty().prior(),
                plan.instrument().psf().shape(),
                plan.instrument()::gradedFootprint);
    }

    /** The prior is the largest that the settings may come to. */
    public static SolveCost of(Settings settings, Instrument instrument) {
        return of(settings, instrument.psf().shape(), instrument::gradedFootprint);
    }

    /** For any PSF of a size. */
    public static SolveCost atMost(Settings settings, Shape psf) {
        return of(settings, psf, part -> Footprint.plain(part, psf));
    }

    private static SolveCost of(Settings settings, Shape psf, Function<Shape, Footprint> graded) {
        PriorModel largest = settings.solver() == Solver.RL
                ? PriorModel.NONE
                : settings.weight().isEmpty() ? AdaptivePrior.suiting(psf) : CurvaturePrior.MODEL;
        return new SolveCost(
                settings.boundary(), settings.method(), settings.prior().orElse(largest), psf, graded);
    }

    public long bytes(Shape image) {
        Shape part = part(image);
        Footprint size = footprint(part);
        // Other boundaries have no unknowns in the margin, but all save the periodic one have it in their transforms.
        double unknowns = boundary == Boundary.UNKNOWN ? size.unknowns() : (double) part.count();
        double transformed = boundary == Boundary.PERIODIC ? (double) part.count() : size.transformed();
        Shape reach = part.nz() == 1 ? new Shape(psf.nx(), psf.ny(), 1) : psf;
        return Heap.bytes((prior.is(PriorModel.Trait.REFINED) ? WaveletRefinement.floats(Shape.scene(part, reach)) : 0)
                + BLUR_GRIDS * transformed
                + (method.grids() + prior.grids()) * unknowns
                + 3.0 * (double) part.count()
                + (part.equals(image) ? 2.0 : 3.0) * (double) image.count());
    }

    /** In voxels, and in proportion to the time. */
    public double work(Shape image) {
        Shape part = part(image);
        return footprint(part).work() * image.nz() / part.nz();
    }

    private Shape part(Shape image) {
        return psf.nz() == 1 ? new Shape(image.nx(), image.ny(), 1) : image;
    }

    private Footprint footprint(Shape part) {
        return boundary == Boundary.UNKNOWN && prior.allowsGradedMargin()
                ? graded.apply(part)
                : Footprint.plain(part, psf);
    }
}
