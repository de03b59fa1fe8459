package org.limpid.internal.semiblind;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;

/**
 * A convex function f of the size of a field: a penalty, or the indicator of a ball. A field is one grid or several,
 * whose samples all count alike.
 *
 * @param amount the weight of a penalty, or the radius of a ball
 */
public record NormFunction(Kind kind, double amount) {
    /** What is measured, and whether it is penalised or bounded. */
    public enum Kind {
        ABSOLUTE_SUM,
        SQUARED_SUM,
        L1_BALL,
        L2_BALL,
        MAX_BALL
    }

    /** The map from z to linear z + clipped clip(z), where clip keeps its argument between -limit and limit. */
    record Shrinkage(double linear, double clipped, double limit) {
        /** The map to what this one takes off z. It does not cancel where that is little. */
        Shrinkage remainder() {
            return new Shrinkage(1 - linear, -clipped, limit);
        }

        void apply(float[] out, float[] z) {
            float a = (float) linear;
            float b = (float) clipped;
            float most = (float) limit;
            for (int i = 0; i < out.length; i++) {
                out[i] = a * z[i] + b * Math.max(-most, Math.min(most, z[i]));
            }
        }
    }

    /** For a ball, of a field inside it. */
    double value(Grid[] field, Sweep sweep) {
        return switch (kind) {
            case ABSOLUTE_SUM -> amount * excess(field, 0, sweep)[0];
            case SQUARED_SUM -> amount * squares(field, sweep);
            case L1_BALL, L2_BALL, MAX_BALL -> 0;
        };
    }

    /** The largest factor, up to 1, by which a field can be multiplied so that f is finite. */
    double room(Grid[] field, Sweep sweep) {
        double norm = switch (kind) {
            case ABSOLUTE_SUM, SQUARED_SUM -> 0;
            case L1_BALL -> excess(field, 0, sweep)[0];
            case L2_BALL -> Math.sqrt(squares(field, sweep));
            case MAX_BALL ->
                Arrays.stream(field)
                        .mapToDouble(z -> Math.max(z.max(), -z.min()))
                        .max()
                        .orElse(0);
        };
        return norm > amount ? amount / norm : 1;
    }

    /** What the proximal map of t f does to each sample of this field. */
    Shrinkage proximal(Grid[] field, double t, Sweep sweep) {
        return switch (kind) {
            case ABSOLUTE_SUM -> new Shrinkage(1, -1, t * amount);
            case SQUARED_SUM -> new Shrinkage(1 / (1 + 2 * t * amount), 0, 0);
            case L1_BALL -> new Shrinkage(1, -1, threshold(field, sweep));
            case L2_BALL -> new Shrinkage(room(field, sweep), 0, 0);
            case MAX_BALL -> new Shrinkage(0, 1, amount);
        };
    }

    /**
     * The level above which the sizes of the samples add up to the radius. That sum is convex and piecewise linear in
     * the level, so Newton's method rises to it in a few steps.
     */
    private float threshold(Grid[] field, Sweep sweep) {
        float level = 0;
        while (true) {
            double[] above = excess(field, level, sweep);
            float next = (float) (level + (above[0] - amount) / above[1]);
            if (!(next > level)) {
                return level;
            }
            level = next;
        }
    }

    /** By how much the sizes of the samples exceed a level in all, and how many do. */
    private static double[] excess(Grid[] field, float level, Sweep sweep) {
        return sweep.sums(2, (row, lane) -> {
            float[] over = lane.temp(0);
            for (Grid component : field) {
                float[] z = component.row(row);
                for (int i = 0; i < over.length; i++) {
                    over[i] = Math.max(Math.abs(z[i]) - level, 0);
                }
                Rows.add(lane.total(0), over);
                float[] count = lane.total(1);
                for (int i = 0; i < over.length; i++) {
                    count[i] += over[i] / (over[i] + Float.MIN_NORMAL);
                }
            }
        });
    }

    private static double squares(Grid[] field, Sweep sweep) {
        return sweep.sum((row, lane) -> {
            for (Grid component : field) {
                Rows.addProduct(lane.total(0), component.row(row), component.row(row));
            }
        });
    }
}
