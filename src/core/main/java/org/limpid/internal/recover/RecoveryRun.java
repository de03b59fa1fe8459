package org.limpid.internal.recover;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.operator.Matrix;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.run.Words;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Driver;
import org.limpid.internal.solver.Method;
import org.limpid.internal.term.Fit;
import org.limpid.internal.term.L1Prior;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.NonNegativity;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;
import org.limpid.restore.Recovery;

/**
 * The recipe of {@link Recovery}. It solves in units in which the mean column sum and the largest count are 1, so that
 * no scale of the inputs strains a float. Both terms are homogeneous, so the minimiser is the same.
 */
public final class RecoveryRun {
    public static final int ITERATIONS = 10_000;
    public static final double TOLERANCE = 1e-6;

    /** The weight dims the result by about its share of the column sum. Non-negativity does most for sparsity. */
    private static final double WEIGHT_SHARE = 1e-3;

    /** A loss of light above this share is worth a note. */
    private static final double NOTABLE_LOSS = 0.02;

    /** The ratio of the weight to the mean column sum, and that sum, must stay well inside a float's range. */
    private static final double LARGEST = 1e18;

    private static final int LONGEST_STALL = 30;

    private final Choices choices;
    private final Matrix matrix;
    private final Remarks remarks;
    private final double columnSum;
    private final double weight;

    /** What the user asked for. An empty weight follows from the matrix. */
    public record Choices(
            OptionalDouble weight,
            double background,
            double gain,
            double offset,
            Method method,
            int iterations,
            double tolerance,
            int threads) {}

    public RecoveryRun(Choices choices, Matrix matrix, Monitor monitor) {
        this.choices = choices;
        this.matrix = matrix;
        remarks = new Remarks(monitor);
        columnSum = matrix.sum() / matrix.columns();
        weight = choices.weight.orElse(Words.rounded(WEIGHT_SHARE * columnSum));
        if (weight > LARGEST * columnSum) {
            throw new BadInputException("weight is " + Words.number(weight) + ", too large for 32-bit arithmetic. "
                    + "Give one below the mean column sum of the matrix, " + Words.roughly(columnSum) + ".");
        }
    }

    public Result run(Grid raw) {
        checkSize(raw.shape().count());
        try (Workers workers = new Workers(choices.threads)) {
            LinearOperator operator = matrix.operator(1 / columnSum, workers);
            MeasuredCounts readings = new MeasuredCounts(Vectors.toArray(raw), choices, operator, remarks);
            Measurement measured = readings.measurement();
            Sweep sweep = new Sweep(operator.domain(), workers);
            Fit fit = new Fit(operator, new PoissonTerm(1), measured, new L1Prior(sweep), weight / columnSum, workers);
            Algorithm algorithm =
                    choices.method.algorithm(fit, new NonNegativity(sweep), start(operator, measured), sweep);
            Driver driver = new Driver(choices.iterations, choices.tolerance, LONGEST_STALL, true);
            Driver.Trace trace = driver.run(algorithm, remarks::advance);
            return finish(algorithm.solution(), trace, readings.unit());
        }
    }

    private void checkSize(long count) {
        if (count != matrix.rows()) {
            throw new BadInputException("There are " + count + " measurements, but the matrix has " + matrix.rows()
                    + " rows and " + matrix.columns() + " columns. It needs a row for each measurement"
                    + (count == matrix.columns() ? ", and looks transposed: swap its rows and columns." : ".")
                    + (count == matrix.rows() - 1
                            ? " In a text file, lines of words before the first number count as a header."
                            : ""));
        }
    }

    /** Flat, with as much light as was measured. An unknown that nothing measures starts at 0, and stays there. */
    private Grid start(LinearOperator operator, Measurement measured) {
        Grid counted = measured.mask() == null ? Grid.filled(operator.range(), 1) : measured.mask();
        Grid seen = new Grid(operator.domain());
        operator.applyAdjoint(counted, seen);
        long unseen = matrix.columns() - seen.countFrom(Float.MIN_VALUE);
        if (unseen > 0) {
            remarks.note(
                    Remark.Kind.OTHER,
                    "No measurement sees " + unseen + " of the " + matrix.columns()
                            + " unknowns, whose columns are zero. The result is 0 there.");
        }
        double light = measured.data().sum();
        // Single counts may exceed a background that explains their sum.
        double excess = Math.max(light - measured.background() * counted.sum(), 0.01 * light);
        double level = excess / (seen.sum() + weight / columnSum * matrix.columns());
        return Grid.of(seen.shape(), (x, y, z) -> seen.get(x, y, z) > 0 ? level : 0);
    }

    /** Takes the counts that were 1 to the solver. */
    private Result finish(Grid x, Driver.Trace trace, double unit) {
        boolean empty = x.max() == 0;
        x.rescale(choices.gain * unit / columnSum, 0);
        List<Double> objective =
                trace.objective().stream().map(value -> unit * value).toList();
        if (!Double.isFinite(x.sum())
                || (!empty && x.max() < Float.MIN_NORMAL)
                || !objective.stream().allMatch(Double::isFinite)) {
            throw new BadInputException("The result does not fit 32-bit floats. Check the orders of magnitude of the "
                    + "measurements, the matrix and the settings: " + describe());
        }
        double lost = weight / (weight + columnSum);
        if (lost > NOTABLE_LOSS) {
            remarks.note(
                    Remark.Kind.LOST_LIGHT,
                    "The weight dims the result by about " + Math.round(100 * lost) + "%. To measure "
                            + "intensities, keep it well below the mean column sum, " + Words.roughly(columnSum) + ".");
        }
        return new Result(
                Grid.ofPlanes(new Shape(matrix.columns(), 1, 1), z -> Vectors.toArray(x)),
                describe(),
                objective,
                trace.converged(),
                remarks);
    }

    private Map<String, String> describe() {
        Map<String, String> words = new LinkedHashMap<>();
        words.put("weight", Words.number(weight));
        words.put("background", Words.number(choices.background));
        words.put("gain", Words.number(choices.gain));
        words.put("offset", Words.number(choices.offset));
        choices.method.describe(words);
        words.put("iterations", Integer.toString(choices.iterations));
        words.put("tolerance", Words.number(choices.tolerance));
        return Collections.unmodifiableMap(words);
    }
}
