package org.limpid.internal.imaging.psf;

import java.util.function.DoubleUnaryOperator;

/** The light in one plane as a function of the distance from the axis, interpolated from a table. */
final class RadialProfile implements DoubleUnaryOperator {
    /** Samples in the shortest period that the light holds. */
    static final int DENSITY = 10;

    private final double spacing;
    private final double[] values;

    /** Entry i of the table is at the radius {@code i * period / DENSITY}. */
    RadialProfile(double period, double[] values) {
        this.spacing = period / DENSITY;
        this.values = values;
    }

    /** The length of a table that serves out to a radius. */
    static int length(double period, double reach) {
        return (int) (reach / period * DENSITY) + 4;
    }

    /** By the cubic through the four nearest entries. */
    @Override
    public double applyAsDouble(double radius) {
        int i = Math.min((int) (radius / spacing), values.length - 3);
        double t = radius / spacing - i;
        double outer = t * (t - 1) * ((2 - t) * values[Math.abs(i - 1)] + (t + 1) * values[i + 2]) / 6;
        double inner = (t + 1) * (t - 2) * ((t - 1) * values[i] - t * values[i + 1]) / 2;
        return Math.max(0, outer + inner);
    }

    /**
     * For each plane, the light that falls on a disc, by the distance of the disc's centre from the axis. The tables
     * must serve a period beyond {@code reach + radius}.
     */
    static RadialProfile[] throughDisc(RadialProfile[] planes, double radius, double reach) {
        double period = planes[0].spacing * DENSITY;
        Quadrature rule = new Quadrature(2 + Math.PI * radius / period);
        double[][] tables = new double[planes.length][length(period, reach)];
        for (int i = 0; i < tables[0].length; i++) {
            double r = i * period / DENSITY;
            double inside = Math.max(0, radius - r);
            double half = Math.min(r, radius);
            for (int j = 0; j < rule.nodes.length; j++) {
                // Circles about the axis that lie wholly on the disc.
                double whole = inside * rule.nodes[j];
                double wholeWeight = 2 * Math.PI * whole * inside * rule.weights[j];
                // Those that cross its rim. The cosine takes the square roots at both ends away.
                double turn = Math.PI * rule.nodes[j];
                double cut = Math.max(r, radius) - half * Math.cos(turn);
                double cosine = i == 0 ? 1 : (cut * cut + r * r - radius * radius) / (2 * cut * r);
                double arc = 2 * cut * Math.acos(Math.max(-1, Math.min(1, cosine)));
                double cutWeight = arc * half * Math.sin(turn) * Math.PI * rule.weights[j];
                for (int z = 0; z < planes.length; z++) {
                    tables[z][i] += cutWeight * planes[z].applyAsDouble(cut)
                            + (inside > 0 ? wholeWeight * planes[z].applyAsDouble(whole) : 0);
                }
            }
        }
        RadialProfile[] result = new RadialProfile[planes.length];
        for (int z = 0; z < planes.length; z++) {
            result[z] = new RadialProfile(period, tables[z]);
        }
        return result;
    }
}
