package org.limpid.internal.recover;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Recovery;

/** Turns the raw measurements of a {@link Recovery} into counts that can be fitted, as shares of the largest. */
final class MeasuredCounts {
    private final Remarks remarks;

    /** NaN marks those that are left out. */
    private final double[] counts;

    private final double background;
    private final double unit;

    MeasuredCounts(float[] raw, RecoveryRun.Choices choices, LinearOperator operator, Remarks remarks) {
        this.remarks = remarks;
        background = choices.background();
        counts = new double[raw.length];
        Arrays.setAll(counts, i -> (raw[i] - choices.offset()) / choices.gain());
        replace(i -> !Float.isFinite(raw[i]), Double.NaN, "NaN or infinite, and left out of the fit.");
        replace(i -> counts[i] < 0, 0, "below the offset, and taken as zero, since counts cannot be negative.");
        Grid rowSums = new Grid(operator.range());
        operator.apply(Grid.filled(operator.domain(), 1), rowSums);
        float[] sums = Vectors.toArray(rowSums);
        if (background == 0) {
            replace(
                    i -> sums[i] == 0 && counts[i] > 0,
                    Double.NaN,
                    "above zero in a row of the matrix that is all zero, and left out of the fit. If that is stray light, set the background.");
        }
        if (IntStream.range(0, raw.length).allMatch(i -> Double.isNaN(counts[i]) || sums[i] == 0)) {
            throw new BadInputException(
                    "No measurement is left to fit: each is NaN, or its row of the matrix is zero.");
        }
        double peak = Arrays.stream(counts).filter(count -> count > 0).max().orElse(0);
        if (peak == 0) {
            remarks.warn(Remark.Kind.NO_SIGNAL, "No measurement is above zero, so the result is zero.");
        }
        unit = peak + background > 0 ? Math.max(peak, background) : 1;
        // A count that is lost in the rounding of a prediction cannot be fitted under a logarithm.
        double least = PoissonTerm.RESOLUTION * unit;
        if (background < least) {
            replace(i -> counts[i] > 0 && counts[i] < least, 0, "below a millionth of the largest, and taken as zero.");
        }
    }

    /** The counts that are 1 in the measurement. */
    double unit() {
        return unit;
    }

    Measurement measurement() {
        float[] shares = new float[counts.length];
        for (int i = 0; i < shares.length; i++) {
            shares[i] = (float) (counts[i] / unit);
        }
        return Counts.measurement(Vectors.toGrid(shares), background / unit);
    }

    private void replace(IntPredicate unfit, double value, String what) {
        int[] found = IntStream.range(0, counts.length).filter(unfit).toArray();
        for (int i : found) {
            counts[i] = value;
        }
        if (found.length == 1) {
            remarks.warn(Remark.Kind.OTHER, "Measurement " + (found[0] + 1) + " is " + what);
        } else if (found.length > 1) {
            remarks.warn(
                    Remark.Kind.OTHER,
                    found.length + " measurements, the first being number " + (found[0] + 1) + ", are " + what);
        }
    }
}
