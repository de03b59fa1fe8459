package org.limpid.internal.solver.step;

import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/**
 * The two Barzilai-Borwein steps. With s the last move and z the change of the gradient, the long
 * step is s'Ds / s'z. The short one is s'z / z'(inverse D)z, leaving out the samples on the bound.
 */
public final class BarzilaiBorwein extends StepRule {
    private final Choice choice;
    private final Sweep sweep;
    private final StepSwitch steps = new StepSwitch();

    /** Which of the two is taken. */
    public enum Choice {
        /** The long one: BB1. */
        LONG,
        /** The short one if it is below half the long one: ABB, as Porta and Loris state it. */
        ALTERNATING,
        /** The shortest recent short one, while the two disagree by more than a moving threshold. */
        ADAPTIVE
    }

    public BarzilaiBorwein(Choice choice, Sweep sweep) {
        this.choice = choice;
        this.sweep = sweep;
    }

    @Override
    public double next(Iterate iterate) {
        if (iterate.lambda == 0) {
            return 1;
        }
        double[] sums = sweep.sums(3, (row, lane) -> {
            float[] d = iterate.direction.row(row);
            float[] scaling = iterate.scaling.row(row);
            float[] z = lane.temp(0);
            float[] scaled = lane.temp(1);
            Rows.difference(z, 1, iterate.gradient.row(row), iterate.spare.row(row));
            Rows.addProduct(lane.total(1), d, z);
            Rows.divide(scaled, d, scaling);
            Rows.addProduct(lane.total(0), d, scaled);
            Rows.wherePositive(z, z, iterate.x.row(row));
            Rows.multiply(scaled, z, scaling);
            Rows.addProduct(lane.total(2), z, scaled);
        });
        double grown = bounded(10 * iterate.alpha);
        double longStep = sums[1] > 0 ? bounded(iterate.lambda * sums[0] / sums[1]) : grown;
        double shortStep = sums[1] > 0 && sums[2] > 0 ? bounded(iterate.lambda * sums[1] / sums[2]) : grown;
        return switch (choice) {
            case LONG -> longStep;
            case ALTERNATING -> shortStep < StepSwitch.FIRST_THRESHOLD * longStep ? shortStep : longStep;
            case ADAPTIVE -> steps.choose(shortStep, longStep);
        };
    }
}
