package org.limpid.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.blind.joint.JointFit;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.JointBlur;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.Models;
import org.limpid.internal.term.Tikhonov0Prior;
import org.limpid.internal.term.Tikhonov1Prior;

/**
 * The objective of blind deconvolution by its definition, in double precision. A point is {x, h}, and block 0 is the
 * image and 1 the PSF.
 */
public final class PlainBlind {

    private static final double[] VOXEL = {1, 1, 2};

    private final Measurement measured;
    private final Extension extension;
    private final Grid support;
    private final List<Penalty> terms;
    private final List<Shape> shapes;

    /** For each tap, the blur that has only that tap. */
    private final List<PlainBlur> taps = new ArrayList<>();

    public PlainBlind(Measurement measured, Extension extension, Grid support, Penalty onImage, Penalty onPsf) {
        this.measured = measured;
        this.extension = extension;
        this.support = support;
        terms = List.of(onImage, onPsf);
        for (int tap = 0; tap < support.shape().count(); tap++) {
            double[] one = new double[(int) support.shape().count()];
            one[tap] = 1;
            taps.add(new PlainBlur(measured.data().shape(), Grids.of(support.shape(), one), extension));
        }
        shapes = List.of(taps.get(0).domain(), support.shape());
    }

    /** A feasible point. */
    public double[][] start() {
        double[] psf = Grids.values(Grids.randomPsf(support.shape(), 3));
        return new double[][] {Grids.values(Grids.random(shapes.get(0), 0, 1, 4)), project(1, psf)};
    }

    /** The same problem as the solvers see it. */
    public JointFit fit(double[][] point, Workers workers) {
        JointBlur blur = new JointBlur(measured.data().shape(), support.shape(), extension, workers);
        return new JointFit(blur, measured, unknown(0, point), unknown(1, point), support, workers);
    }

    public double value(double[][] point) {
        double[] residual = residual(point);
        double value = Grids.dot(residual, masked(residual)) / 2;
        for (int block = 0; block < 2; block++) {
            Penalty term = terms.get(block);
            double[] squares = new PlainDifferences(shapes.get(block), VOXEL).squaredNorm(point[block]);
            value += term.weight()
                    * switch (Models.nameOf(term.prior())) {
                        case TIKHONOV0 -> Grids.dot(point[block], point[block]);
                        case TIKHONOV1 -> Arrays.stream(squares).sum();
                        default ->
                            Arrays.stream(squares)
                                    .map(s -> Math.sqrt(s + term.beta() * term.beta()))
                                    .sum();
                    };
        }
        return value;
    }

    public double[] gradient(int block, double[][] point) {
        double[] residual = masked(residual(point));
        double[] gradient = new double[point[block].length];
        for (int tap = 0; tap < taps.size(); tap++) {
            double[] back = taps.get(tap).applyAdjoint(residual);
            if (block == 0) {
                gradient = Grids.combine(gradient, point[1][tap], back);
            } else {
                gradient[tap] = Grids.dot(back, point[0]);
            }
        }
        return Grids.combine(gradient, terms.get(block).weight(), priorGradient(block, point[block]));
    }

    /** The point with one block replaced by P(z - gradient / c). */
    public double[][] step(int block, double[][] point, double c) {
        double[][] next = point.clone();
        next[block] = project(block, Grids.combine(point[block], -1 / c, gradient(block, point)));
        return next;
    }

    public double violation(int block, double[][] point) {
        double[] move = Grids.combine(step(block, point, 1)[block], -1, point[block]);
        return Math.sqrt(Grids.dot(move, move));
    }

    private double[] priorGradient(int block, double[] z) {
        Penalty term = terms.get(block);
        if (term.prior() == Tikhonov0Prior.MODEL) {
            return Grids.combine(z, 1, z);
        }
        PlainDifferences differences = new PlainDifferences(shapes.get(block), VOXEL);
        double[][] field = differences.apply(z);
        double[] squares = differences.squaredNorm(z);
        for (double[] component : field) {
            for (int i = 0; i < z.length; i++) {
                component[i] *= term.prior() == Tikhonov1Prior.MODEL
                        ? 2
                        : 1 / Math.sqrt(squares[i] + term.beta() * term.beta());
            }
        }
        return differences.applyAdjoint(field);
    }

    private double[] project(int block, double[] v) {
        return block == 0
                ? Arrays.stream(v).map(value -> Math.max(0, value)).toArray()
                : PlainSimplex.project(v, Grids.values(support));
    }

    private double[] residual(double[][] point) {
        double[] residual = Arrays.stream(Grids.values(measured.data()))
                .map(g -> measured.background() - g)
                .toArray();
        for (int tap = 0; tap < taps.size(); tap++) {
            residual = Grids.combine(residual, point[1][tap], taps.get(tap).apply(point[0]));
        }
        return residual;
    }

    private double[] masked(double[] values) {
        if (measured.mask() == null) {
            return values;
        }
        double[] mask = Grids.values(measured.mask());
        return IntStream.range(0, values.length)
                .mapToDouble(i -> mask[i] * values[i])
                .toArray();
    }

    private JointFit.Unknown unknown(int block, double[][] point) {
        Shape shape = shapes.get(block);
        return new JointFit.Unknown(Grids.of(shape, point[block]), terms.get(block), new Differences(shape, VOXEL));
    }
}
