package org.limpid.restore;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.frame.TightFrame;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.MirroredTiles;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Stepper;
import org.limpid.internal.sparse.Dictionary;
import org.limpid.internal.sparse.SparseFit;
import org.limpid.internal.sparse.SparseMethod;
import org.limpid.restore.internal.MapOperator;

/**
 * Finds an image from any linear measurement K, as the sum F z of few atoms of a frame. It minimises
 *
 * <pre>|K F z - data|^2 + weight * sum of c[j] penalty(z[j])</pre>
 *
 * <p>The factor c is 1 under l2, and else the atom's norm.
 *
 * <pre>{@code
 * Img<FloatType> slice = SparseInversion.builder(weight).build().solve(radon, sinogram, 256, 256).image();
 * }</pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class SparseInversion {
    private static final int PROBES = 24;

    /** The longest array that every JVM allows. */
    private static final int MOST_PIXELS = Integer.MAX_VALUE - 8;

    /** The s of the smoothed penalty, where the data have a mean square of 1 and the map a norm of 1. */
    private static final double ROUNDING = 1e-3;

    private final double weight;
    private final Dictionary dictionary;
    private final SparseMethod method;
    private final int iterations;
    private final double tolerance;
    private final int threads;

    private SparseInversion(Builder settings) {
        weight = settings.weight;
        dictionary = settings.dictionary;
        method = new SparseMethod(settings.solver, settings.history, settings.penalty);
        iterations = settings.iterations;
        tolerance = settings.tolerance;
        threads = settings.threads;
    }

    /** Takes the weight of the penalty. Twice the noise of a sample of K' data is a good first try. */
    public static Builder builder(double weight) {
        return new Builder(Ranges.notNegative("weight", weight));
    }

    /**
     * Finds an image of 1 to 3 dimensions. The data are not changed, and the map is called by one thread at a time.
     *
     * @throws BadInputException if the data are not finite, or the map fails a test of its adjoint
     */
    public Restoration solve(LinearMap map, float[] data, int... dimensions) {
        return solve(map, data, fraction -> {}, dimensions);
    }

    /** The same, with progress and cancelling. */
    public Restoration solve(LinearMap map, float[] data, Monitor monitor, int... dimensions) {
        Shape image = shape(dimensions);
        if (data.length == 0 || !Double.isFinite(Rows.sum(data))) {
            throw new BadInputException(
                    "The data are empty, or hold NaN or infinite values. Leave those out of the map.");
        }
        Shape padded = MirroredTiles.of(image, image, new int[Shape.AXES], dictionary.unit(image))
                .tile();
        MapOperator operator = new MapOperator(map, image, padded, data.length);
        Grid b = Vectors.toGrid(data);
        double peak = Math.max(b.max(), -b.min());
        b.rescale(peak > 0 ? 1 / peak : 1, 0);
        double level = peak > 0 ? Math.sqrt(RandomProbes.energy(b) / data.length) : 1;
        b.rescale(1 / level, 0);
        double unit = peak > 0 ? peak * level : 1;
        Remarks remarks = new Remarks(monitor);
        try (Workers workers = new Workers(threads)) {
            TightFrame frame = dictionary.over(padded, workers);
            Bands z = Bands.zeros(frame.bands());
            double scaled = weight / operator.norm() / (method.power() == 1 ? unit : operator.norm());
            SparseFit fit = new SparseFit(frame.then(operator), b, weights(frame, scaled), method.shrinkage(ROUNDING));
            Stepper stepper = method.stepper(fit, () -> RandomProbes.atomNorms(fit.operator(), PROBES), z, workers);
            Driver.Trace trace = new Driver(iterations, tolerance).run(stepper, remarks::advance);
            Grid x = frame.synthesise(z).crop(new int[Shape.AXES], image);
            x.rescale(unit / operator.norm(), 0);
            Result result = new Result(
                    x,
                    describe(),
                    trace.objective().stream().map(value -> value * unit * unit).toList(),
                    trace.converged(),
                    remarks);
            return new Restoration(
                    result, Arrays.stream(dimensions).asLongStream().toArray());
        }
    }

    private Shape shape(int[] dimensions) {
        if (dimensions.length < 1
                || dimensions.length > Shape.AXES
                || Arrays.stream(dimensions).anyMatch(size -> size < 1)) {
            throw new BadInputException(
                    "The image needs 1 to 3 sizes of at least 1, not " + Arrays.toString(dimensions) + ".");
        }
        if (Arrays.stream(dimensions).asDoubleStream().reduce(1, (a, b) -> a * b) > MOST_PIXELS) {
            throw new BadInputException("An image of " + Arrays.toString(dimensions)
                    + " pixels does not fit the array that a LinearMap takes. Solve for it in parts.");
        }
        Shape shape = Shape.of(axis -> axis < dimensions.length ? dimensions[axis] : 1);
        if (shape.nz() > 1 && dictionary.isPlanar()) {
            throw new BadInputException("Contourlets cannot make up an image of " + shape + ". Choose another frame.");
        }
        return shape;
    }

    /** The coarse band is not spared: undecimated, it could make up any image at no cost. */
    private Bands weights(TightFrame frame, double scaled) {
        return Bands.constants(
                frame.bands(), band -> scaled * (method.power() == 2 ? 1 : Math.sqrt(frame.atomNorm(band))));
    }

    private Map<String, String> describe() {
        Map<String, String> words = new LinkedHashMap<>();
        words.put("frame", dictionary.toString());
        words.put("weight", Words.number(weight));
        method.describe(words);
        words.put("iterations", Integer.toString(iterations));
        words.put("tolerance", Words.number(tolerance));
        return Collections.unmodifiableMap(words);
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private final double weight;
        private Dictionary dictionary = Dictionary.of(Frame.HAAR);
        private SparsePenalty penalty = SparsePenalty.SMOOTHED;
        private int history = 1;
        private SparseSolver solver = SparseSolver.AUTO;
        private double tolerance = Driver.TOLERANCE;
        private int threads = Runtime.getRuntime().availableProcessors();
        private int iterations = 500;

        private Builder(double weight) {
            this.weight = weight;
        }

        /** One frame, or the union of several; by default HAAR. */
        public Builder frame(Frame first, Frame... others) {
            dictionary = new Dictionary(
                    Stream.concat(Stream.of(first), Stream.of(others)).toList());
            return this;
        }

        /** By default SMOOTHED. */
        public Builder penalty(SparsePenalty value) {
            penalty = Objects.requireNonNull(value, "penalty");
            return this;
        }

        /** How many steps a SESOP solver keeps, from 0 to 16; by default 1. */
        public Builder history(int value) {
            history = SparseMethod.checkedHistory(value);
            return this;
        }

        /** By default AUTO. */
        public Builder solver(SparseSolver value) {
            solver = Objects.requireNonNull(value, "solver");
            return this;
        }

        /** As {@link Deconvolution.Builder#tolerance}. */
        public Builder tolerance(double value) {
            tolerance = Ranges.notNegative("tolerance", value);
            return this;
        }

        /** The most threads to use on the frame; by default, and at most, all cores. */
        public Builder threads(int value) {
            threads = Ranges.threads(value);
            return this;
        }

        /** The most iterations to run; by default 500. */
        public Builder iterations(int value) {
            iterations = Ranges.count("iterations", value);
            return this;
        }

        /**
         * Fixes the settings.
         *
         * @throws BadInputException if the solver does not fit the penalty or the history
         */
        public SparseInversion build() {
            return new SparseInversion(this);
        }
    }
}
