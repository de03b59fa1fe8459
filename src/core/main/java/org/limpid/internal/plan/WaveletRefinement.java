package org.limpid.internal.plan;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.limpid.internal.frame.ContextModel;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.frame.Smoother;
import org.limpid.internal.frame.TightFrame;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.MirroredTiles;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.operator.Weighted;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.sparse.Dictionary;
import org.limpid.internal.sparse.Shrinkage;
import org.limpid.internal.sparse.SparseFit;
import org.limpid.internal.sparse.SparseMethod;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.NoiseModel;
import org.limpid.restore.Boundary;
import org.limpid.restore.Frame;
import org.limpid.restore.SparsePenalty;
import org.limpid.restore.SparseSolver;

/**
 * The second stage of prior wavelet. It minimises |W (H (base + F z) - g)|^2 + sum of w[j] z[j]^2 by PCD-SESOP-1,
 * for a wavelet frame F. A pilot result gives the base, W as the reciprocal of the noise at each pixel, and by context modelling each w.
 *
 * <p>The change from the pilot is local, so it is found tile by tile, with the rest of the pilot held.
 */
public final class WaveletRefinement {
    private static final Dictionary DICTIONARY = Dictionary.of(Frame.HAAR, Frame.WAVELET);
    private static final SparseMethod METHOD = new SparseMethod(SparseSolver.PCD_SESOP, 1, SparsePenalty.L2);
    private static final Driver DRIVER = new Driver(15, 0);

    private static final Shape PLANE = new Shape(464, 464, 1);
    private static final Shape STACK = new Shape(136, 48, 24);

    /**
     * The share of the pilot's detail that the frame must make up anew, and the factor on the weights. A frame that made
     * up all of it would do worse than the pilot, which knows that nothing is negative.
     */
    private static final double FREE = 0.1;

    private static final double FIRMNESS = 7;

    /** What is smoother than this many pixels is not sparse, and is taken from the pilot. */
    private static final double GROUND = 5;

    /** No pixel is taken to be quieter than one with this share of the mean light. */
    private static final double DIMMEST = 0.05;

    private final PartSolver solver;
    private final Workers workers;

    WaveletRefinement(PartSolver solver) {
        this.solver = solver;
        workers = solver.workers();
    }

    /** Takes the pilot with its margin, and returns the like. */
    Grid refined(Grid pilot, DoubleConsumer progress) {
        Observation counts = solver.counts();
        FieldOperator blur = solver.blur();
        Measurement measured = Counts.measurement(counts.pixels(), solver.plan().background());
        Grid predicted = solver.predicted(pilot);
        Grid residual = measured.data().plus(-1, predicted);
        Grid trust = trust(predicted, residual, measured, solver.plan().camera());
        // W (S H z - r) is (W S) (H z - r / S), for the sensitivity S.
        residual = counts.with(residual).levelled(0);
        if (counts.sensitivity() != null) {
            new Weighted(blur, counts.sensitivity()).weigh(trust, trust);
        }
        // In units of the typical noise, the solver's constants suit an image of any brightness.
        double unit = 1 / trust.mean();
        if (!(unit > 1e-6 * predicted.max() && Double.isFinite(unit))) {
            return pilot;
        }
        trust.rescale(unit, 0);
        residual.rescale(1 / unit, 0);
        Grid result = pilot.copy();
        result.rescale(1 / unit, 0);
        result = result.plus(1, change(result, blur.withMargin(residual), blur.withMargin(trust), progress));
        result.replace(value -> unit * Math.max(0, value));
        return result;
    }

    /** The reciprocal of each pixel's noise. Its level is that of the residuals, whatever the gain is said to be. */
    private static Grid trust(Grid predicted, Grid residual, Measurement measured, Camera camera) {
        double least = DIMMEST * predicted.mean();
        Grid trust = Grid.of(predicted.shape(), (x, y, z) -> {
            double stiffness = camera.is(NoiseModel.Trait.HEAVY_TAILED)
                    ? Math.pow(Math.hypot(camera.cauchyScale(), residual.get(x, y, z)), -2)
                    : camera.stiffness(Math.max(least, predicted.get(x, y, z)));
            return measured.mask() == null || measured.mask().get(x, y, z) > 0 ? Math.sqrt(stiffness) : 0;
        });
        double squares =
                RandomProbes.energy(Grid.of(trust.shape(), (x, y, z) -> trust.get(x, y, z) * residual.get(x, y, z)));
        trust.rescale(Math.sqrt((double) trust.countFrom(Float.MIN_NORMAL) / squares), 0);
        return trust;
    }

    private Grid change(Grid pilot, Grid residual, Grid trust, DoubleConsumer progress) {
        Shape shape = pilot.shape();
        MirroredTiles tiling = tiling(shape);
        Workspace tiles = new Workspace(tiling.tile());
        Grid change = new Grid(shape);
        for (int i = 0; i < tiling.count(); i++) {
            int index = i;
            Grid own = tiles.change(
                    tiling.cut(pilot, i),
                    tiling.cut(residual, i),
                    tiling.cut(trust, i),
                    done -> progress.accept((index + done) / tiling.count()));
            tiling.paste(own, i, change);
        }
        return change;
    }

    private static MirroredTiles tiling(Shape shape) {
        return shape.nz() > 1
                ? MirroredTiles.of(shape, STACK, new int[] {12, 12, 8}, DICTIONARY.unit(shape))
                : MirroredTiles.of(shape, PLANE, new int[] {24, 24, 0}, DICTIONARY.unit(shape));
    }

    /** How many floats its tiles take, for unknowns of a size. */
    public static double floats(Shape unknowns) {
        return DICTIONARY.floats(tiling(unknowns).tile(), 5);
    }

    /** What all tiles share. Their edges wrap around. */
    private final class Workspace {
        private final TightFrame frame;
        private final FieldOperator wrapped;
        private final Bands z;
        private final Bands weights;
        private final Bands norms;

        /** The squared norm of each band's atoms, and of their images under the blur. */
        private final double[] atoms;

        private final double[] blurredAtoms;

        Workspace(Shape shape) {
            frame = DICTIONARY.over(shape, workers);
            wrapped = solver.plan().instrument().operator(Region.whole(shape), Boundary.PERIODIC, workers);
            z = Bands.zeros(frame.bands());
            weights = Bands.zeros(frame.bands());
            norms = Bands.zeros(frame.bands());
            // The bands are not decimated, so the mean square of a band's response to one point is its norm.
            Grid point = new Grid(shape);
            point.set(0, 0, 0, Math.sqrt((double) shape.count()));
            atoms = RandomProbes.bandEnergies(frame, List.of(point), z);
            blurredAtoms = RandomProbes.bandEnergies(frame.then(wrapped), List.of(point), z);
        }

        Grid change(Grid pilot, Grid residual, Grid trust, DoubleConsumer progress) {
            Grid ground = new Grid(pilot.shape());
            new Smoother(GROUND, GROUND / 2, workers).smooth(pilot, ground);
            Grid detail = pilot.plus(-1, ground);
            new ContextModel(workers).weigh(frame, detail, atoms, FIRMNESS, METHOD.power(), weights);
            z.grids().forEach(band -> band.fill(0));
            detail.rescale(FREE, 0);
            Weighted operator = new Weighted(wrapped, trust);
            Grid data = new Grid(pilot.shape());
            wrapped.apply(detail, data);
            data = data.plus(1, residual);
            operator.weigh(data, data);
            SparseFit fit = new SparseFit(frame.then(operator), data, weights, Shrinkage.L2);
            DRIVER.run(METHOD.stepper(fit, () -> norms(trust), z, workers), progress);
            return frame.synthesise(z).plus(-1, detail);
        }

        private Bands norms(Grid trust) {
            Grid near = trust.copy();
            near.replace(value -> value * value);
            new Smoother(2, 1, workers).smooth(near, near);
            for (int r = 0; r < norms.rows(); r++) {
                int rows = near.shape().rows();
                Rows.scale(norms.row(r), (float) blurredAtoms[r / rows], near.row(r % rows));
                Rows.shift(norms.row(r), norms.row(r), 1e-12f);
            }
            return norms;
        }
    }
}
