package org.limpid.internal.solver;

import java.util.Arrays;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/**
 * Alternates the two Barzilai-Borwein steps adaptively. With s the last move and z the change of the gradient, the long
 * step is s'Ds / s'z. The short one is s'z / z'(inverse D)z, leaving out the samples on the bound. The shortest recent
 * short step is taken while the two disagree by more than a moving threshold.
 */
public final class BarzilaiBorwein extends StepRule {
    private static final int MEMORY = 3;

    private final Sweep sweep;
    private final double[] recentShort = new double[MEMORY];
    private double threshold = 0.5;
    private int count;

    public BarzilaiBorwein(Sweep sweep) {
        this.sweep = sweep;
        Arrays.fill(recentShort, LONGEST);
    }

    @Override
    double next(Iterate iterate) {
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
        recentShort[count++ % MEMORY] = shortStep;
        if (shortStep < threshold * longStep) {
            threshold *= 0.9;
            return Arrays.stream(recentShort).min().orElseThrow();
        }
        threshold *= 1.1;
        return longStep;
    }
}
