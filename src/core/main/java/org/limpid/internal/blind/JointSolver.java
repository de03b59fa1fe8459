package org.limpid.internal.blind;

import java.util.function.DoubleConsumer;
import org.limpid.internal.blind.joint.Alternation;
import org.limpid.internal.blind.joint.GradientProjection;
import org.limpid.internal.blind.joint.JointFit;
import org.limpid.internal.blind.joint.StoppingRules;
import org.limpid.internal.blind.joint.WeightedPrior;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.JointBlur;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.InitialGuess;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.term.Measurement;
import org.limpid.restore.BadInputException;

/**
 * Minimises over image and PSF, for one set of counts. It works on counts divided by their peak, as the tolerances of
 * the paper's methods compare steps of the image with steps of a PSF of sum 1. The minimum is the same.
 */
final class JointSolver {

    /** Against counts of peak 1. The square of the PSF's gradient must fit a float. */
    private static final double HEAVIEST = 1e17;

    private final BlindSettings settings;
    private final Workers workers;
    private final JointBlur blur;
    private final Measurement measured;
    private final Grid support;
    private final Penalty onImage;
    private final double[] voxel;
    private final double unit;
    private Grid x;
    private Grid psf;

    /**
     * Starts from the data and a PSF that lies within the support.
     *
     * @param plan gives the boundary, the background and the image's term
     * @param observed in counts
     * @param trust each pixel's weight in the fit, at most 1, or null
     */
    JointSolver(
            BlindSettings settings,
            Plan plan,
            Observation observed,
            Grid trust,
            Grid start,
            Grid support,
            Workers workers) {
        this.settings = settings;
        this.workers = workers;
        this.support = support;
        psf = start.copy();
        voxel = plan.numerics().voxel().sides();
        Grid counts = observed.levelled(plan.background()).copy();
        blur = new JointBlur(
                counts.shape(),
                start.shape(),
                Extension.valueOf(plan.within(observed).numerics().boundary().name()),
                workers);
        x = firstImage(plan, counts);
        Counts.dropWhere(counts, observed.pixels(), plan.camera().counts(plan.saturation()));
        double peak = Math.max(counts.max() - plan.background(), x.max());
        unit = peak > 0 ? peak : 1;
        x.rescale(1 / unit, 0);
        counts.rescale(1 / unit, -plan.background() / unit);
        Measurement plain = Counts.measurement(counts, 0);
        Grid mask = plain.mask();
        Grid weights = mask == null || trust == null
                ? (mask == null ? trust : mask)
                : Grid.of(counts.shape(), (i, j, k) -> mask.get(i, j, k) * trust.get(i, j, k));
        measured = new Measurement(plain.data(), weights, 0);
        onImage = plan.penalty().inUnits(unit, unit * unit);
    }

    /** Goes on from the current point. The trace is in the units of the counts. */
    Driver.Trace minimise(Penalty onPsf, StoppingRules rules, DoubleConsumer progress) {
        if (onPsf.weight() > HEAVIEST * unit * unit) {
            throw new BadInputException("psf-weight is " + Words.number(onPsf.weight())
                    + ", too large for 32-bit arithmetic " + "with counts up to " + Words.roughly(unit)
                    + ". Give a value that suits the image's order of magnitude.");
        }
        Alternation method = settings.method(fit(onPsf.inUnits(1, unit * unit)));
        Driver.Trace trace = rules.run(method, progress);
        x = method.solution();
        psf = method.psf();
        return new Driver.Trace(
                trace.objective().stream().map(value -> value * unit * unit).toList(), trace.converged());
    }

    /**
     * Fits the image to the current PSF, and returns the weight on the PSF at which a change along d would neither gain
     * nor lose. For a d that widens it, that weight holds the PSF against the data term's pull towards a point.
     */
    double balance(Penalty onPsf, Grid d, int steps, DoubleConsumer progress) {
        Penalty whole = new Penalty(onPsf.prior(), 1, onPsf.beta());
        JointFit fit = fit(new Penalty(whole.prior(), 0, whole.beta()));
        GradientProjection descent = new GradientProjection(fit.image());
        for (int k = 0; k < steps; k++) {
            progress.accept((double) k / steps);
            descent.step();
        }
        x = fit.image().point();
        return -unit
                * unit
                * fit.psf().slopeAlong(d)
                / WeightedPrior.slopeAlong(whole, psf, d, differences(psf), workers);
    }

    /** The field of view, in counts. */
    Grid image() {
        Grid image = blur.fieldOfView(x);
        image.rescale(unit, 0);
        return image;
    }

    Grid psf() {
        return psf;
    }

    private JointFit fit(Penalty onPsf) {
        return new JointFit(
                blur,
                measured,
                new JointFit.Unknown(x, onImage, differences(x)),
                new JointFit.Unknown(psf, onPsf, differences(psf)),
                support,
                workers);
    }

    private Differences differences(Grid unknown) {
        return new Differences(unknown.shape(), voxel);
    }

    /** The data, as in the paper. Holes and margins get the mean of the pixels that see them. */
    private Grid firstImage(Plan plan, Grid counts) {
        blur.onImage().fix(psf);
        Grid first = InitialGuess.of(counts, blur.onImage(), plan, workers);
        Shape shape = counts.shape();
        for (int r = 0; r < shape.rows(); r++) {
            float[] row = first.row(r % shape.ny() + blur.margin(1), r / shape.ny() + blur.margin(2));
            for (int i = 0; i < shape.nx(); i++) {
                if (!Float.isNaN(counts.row(r)[i])) {
                    row[i + blur.margin(0)] = (float) Math.max(0, counts.row(r)[i] - plan.background());
                }
            }
        }
        return first;
    }
}
