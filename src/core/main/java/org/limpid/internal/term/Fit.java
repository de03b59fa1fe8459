package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.LinearOperator;

/** The smooth objective sum(mask phi(A x + background, g)) + weight prior(x). */
public final class Fit implements Smooth {
    private final LinearOperator operator;
    private final DataTerm term;
    private final Measurement measured;
    private final SmoothPrior prior;
    private final float weight;
    private final Sweep overData;
    private final Sweep overUnknowns;
    /** The prediction u at the current point. */
    private final Grid predicted;
    /** A d during a line search; otherwise free for whatever is about to be back-projected. */
    private final Grid work;

    /** A 1, kept only for those who need it at every step. */
    private Grid rowSums;

    private double priorValue;
    private double trialPriorValue;

    /** An elementwise function of the prediction and the data. */
    @FunctionalInterface
    private interface Pointwise {
        void write(float[] u, float[] g, float[] out);
    }

    /** The prior is null if there is none. */
    public Fit(
            LinearOperator operator,
            DataTerm term,
            Measurement measured,
            SmoothPrior prior,
            double weight,
            Workers workers) {
        this.operator = operator;
        this.term = term;
        this.measured = measured;
        this.prior = prior;
        this.weight = (float) weight;
        overData = new Sweep(operator.range(), workers);
        overUnknowns = new Sweep(operator.domain(), workers);
        predicted = new Grid(operator.range());
        work = new Grid(operator.range());
    }

    @Override
    public double moveTo(Grid x) {
        operator.apply(x, predicted);
        priorValue = prior == null ? 0 : prior.value(x);
        float background = (float) measured.background();
        double misfit = overData.sum((row, lane) -> {
            float[] u = predicted.row(row);
            Rows.shift(u, u, background);
            term.value(u, measured.data().row(row), lane.temp(0), lane.temp(1));
            Rows.add(lane.total(0), masked(row, lane.temp(0)));
        });
        return misfit + weight * priorValue;
    }

    @Override
    public void gradient(Grid x, Grid out) {
        backProject(term::derivative, out);
        if (prior != null) {
            overUnknowns.each((row, lane) -> prior.addGradient(x, row, weight, out.row(row), lane));
        }
    }

    @Override
    public void aim(Grid direction) {
        operator.apply(direction, work);
    }

    @Override
    public double change(double lambda, Grid trial) {
        double misfit = overData.sum((row, lane) -> {
            float[] step = lane.temp(2);
            Rows.scale(step, (float) lambda, work.row(row));
            term.change(predicted.row(row), measured.data().row(row), masked(row, step), lane.temp(0), lane.temp(1));
            Rows.add(lane.total(0), lane.temp(0));
        });
        if (prior == null) {
            return misfit;
        }
        trialPriorValue = prior.value(trial);
        return misfit + weight * (trialPriorValue - priorValue);
    }

    @Override
    public void advance(double lambda) {
        priorValue = trialPriorValue;
        overData.each(
                (row, lane) -> Rows.combine(predicted.row(row), predicted.row(row), (float) lambda, work.row(row)));
    }

    @Override
    public void dataWeights(Weights weights, Grid out) {
        if (weights == Weights.POSITIVE_PART) {
            backProject(term::positivePart, out);
            return;
        }
        boolean strict = weights == Weights.MAJORANT;
        if (strict && rowSums == null) {
            rowSums = sumRows(out, new Grid(operator.range()));
        }
        Grid sums = strict ? rowSums : sumRows(out, work);
        float background = (float) measured.background();
        overData.each((row, lane) -> {
            if (strict) {
                term.majorant(predicted.row(row), measured.data().row(row), background, lane.temp(0));
            } else {
                term.curvature(predicted.row(row), measured.data().row(row), lane.temp(0));
            }
            Rows.multiply(work.row(row), sums.row(row), masked(row, lane.temp(0)));
        });
        operator.applyAdjoint(work, out);
    }

    @Override
    public boolean isConstant(Weights weights) {
        return weights == Weights.POSITIVE_PART ? term.hasConstantPositivePart() : term.hasConstantCurvature();
    }

    @Override
    public void addPriorCurvature(int row, float factor, float[] out, float[] temp) {
        if (prior != null) {
            prior.addCurvature(row, factor * weight, out, temp);
        }
    }

    private Grid sumRows(Grid ones, Grid sums) {
        ones.fill(1);
        operator.apply(ones, sums);
        return sums;
    }

    private void backProject(Pointwise function, Grid out) {
        overData.each((row, lane) -> {
            function.write(predicted.row(row), measured.data().row(row), work.row(row));
            masked(row, work.row(row));
        });
        operator.applyAdjoint(work, out);
    }

    /** Zeroes the values of pixels that do not count, in place. */
    private float[] masked(int row, float[] values) {
        if (measured.mask() != null) {
            Rows.multiply(values, values, measured.mask().row(row));
        }
        return values;
    }
}
