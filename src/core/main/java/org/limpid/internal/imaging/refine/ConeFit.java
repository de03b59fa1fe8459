package org.limpid.internal.imaging.refine;

import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.fourier.ComplexGrid;
import org.limpid.internal.imaging.psf.WidefieldOtf;
import org.limpid.internal.imaging.spectrum.LevenbergFit;

/**
 * Scores a widefield transfer function H by how well it explains a stack's power spectrum,
 *
 * <pre>power = specimen * |H|^2 + flicker * (the ring's mean power) + noise.</pre>
 *
 * The specimen's spectrum is any smooth function, so a sharper PSF gains nothing. What tells is the edge of the missing
 * cone, whose slope is the tangent of the aperture's angle.
 */
final class ConeFit {
    /** By about this much, in the logarithm, a specimen's power in a cell departs from any smooth law. */
    private static final double ROUGHNESS = 0.2;

    /** Beyond so many deviations a cell's loss grows only linearly. */
    private static final double OUTLYING = 2;

    /** Three standard errors, squared and halved, for cells that err alike in threes. */
    private static final double CLEAR = 13.5;

    /** The samples of H in the width of a ring and in the height of a level. */
    private static final int ACROSS = 2;

    private static final int ALONG = 3;

    /** The prior's standard deviation for each term of the logarithms, which leaves them all but free. */
    private static final double VAGUE = 10;

    /** Where the logarithm of the flicker's share of the power starts from: that of a lamp which varies by 2%. */
    private static final double FLICKER = -8;

    private final RingSpectrum spectrum;
    private final int rings;
    private final int levels;
    private final double[] lateral;
    private final double[] axial;

    /** How the windows spread the power at those frequencies over rings and levels. */
    private final RealMatrix toRings;

    private final RealMatrix toLevels;
    private final Cell[] cells;

    /** Powers are relative to the noise. The terms are those of the logarithm of the specimen's power. */
    private record Cell(double logPower, double deviation, double ringPower, RealVector terms) {}

    /** For transfer functions that end at an axial frequency. */
    ConeFit(RingSpectrum spectrum, int lastRing, double axialBand) {
        this.spectrum = spectrum;
        rings = lastRing + 1 - RingSpectrum.FIRST_RING;
        levels = spectrum.levels() - spectrum.firstLevel();
        lateral = midpoints(ACROSS * (lastRing + 4), spectrum.ringWidth() / ACROSS);
        axial = midpoints((int) (ALONG * axialBand / spectrum.levelHeight()) + 1, spectrum.levelHeight() / ALONG);
        toRings = new Array2DRowRealMatrix(lateral.length, rings);
        toLevels = new Array2DRowRealMatrix(levels, axial.length);
        cells = new Cell[rings * levels];
        for (int r = 0; r < rings; r++) {
            double kr = (RingSpectrum.FIRST_RING + r) * spectrum.ringWidth();
            double quarter = spectrum.ringWidth() / 4;
            for (int i = 0; i < lateral.length; i++) {
                toRings.setEntry(
                        i,
                        r,
                        spectrum.lateralSpill(kr - quarter - lateral[i])
                                + spectrum.lateralSpill(kr + quarter - lateral[i]));
            }
            for (int l = 0; l < levels; l++) {
                cells[r * levels + l] = cell(RingSpectrum.FIRST_RING + r, spectrum.firstLevel() + l, lastRing);
            }
        }
        for (int l = 0; l < levels; l++) {
            double kz = (spectrum.firstLevel() + l) * spectrum.levelHeight();
            for (int i = 0; i < axial.length; i++) {
                toLevels.setEntry(l, i, spectrum.axialSpill(kz - axial[i]) + spectrum.axialSpill(kz + axial[i]));
            }
        }
    }

    /** Under the specimen that suits H best. */
    double logLikelihood(WidefieldOtf otf) {
        double[] passed = passed(otf);
        int terms = cells[0].terms.getDimension();
        double measured = 0;
        for (Cell cell : cells) {
            measured += Math.exp(cell.logPower) / cells.length;
        }
        RealVector start = new ArrayRealVector(terms + 2);
        start.setEntry(0, Math.log(measured / StatUtils.mean(passed)) / VAGUE);
        return -LevenbergFit.from(start, v -> model(v, passed)).cost();
    }

    /** Whether one logarithm of the likelihood is clearly above another. A model that fits badly needs a wider lead. */
    boolean isClear(double better, double worse) {
        return better - worse >= CLEAR * Math.max(1, -2 * better / cells.length);
    }

    private Cell cell(int ring, int level, int lastRing) {
        double power = spectrum.power[ring][level] / spectrum.noise;
        double signal = Math.max(0, 1 - 1 / power);
        double r = (double) ring / lastRing;
        double z = level * spectrum.levelHeight() / (lastRing * spectrum.ringWidth());
        double u = Math.log(r * r + z * z) / 2;
        double steep = z * z / (r * r + z * z);
        // The windows leave about a third of a ring's frequencies independent.
        return new Cell(
                Math.log(power),
                Math.sqrt(3.0 / spectrum.sizes[ring] + Math.pow(ROUGHNESS * signal, 2)),
                StatUtils.mean(spectrum.power[ring]) / spectrum.noise,
                new ArrayRealVector(new double[] {1, u, u * u, u * u * u, steep, steep * u, r * r, z * z}));
    }

    /** For each cell, what H passes of a specimen whose power falls as the square of the frequency. */
    private double[] passed(WidefieldOtf otf) {
        ComplexGrid h = otf.at(lateral, axial);
        double[][] fine = new double[axial.length][lateral.length];
        double width = spectrum.ringWidth();
        for (int j = 0; j < axial.length; j++) {
            for (int i = 0; i < lateral.length; i++) {
                double re = h.re().get(i, j, 0);
                double im = h.im().get(i, j, 0);
                fine[j][i] =
                        (re * re + im * im) / (4 + (lateral[i] * lateral[i] + axial[j] * axial[j]) / (width * width));
            }
        }
        RealMatrix spread =
                toLevels.multiply(new Array2DRowRealMatrix(fine, false)).multiply(toRings);
        return IntStream.range(0, cells.length)
                .mapToDouble(c -> spread.getEntry(c % levels, c / levels))
                .toArray();
    }

    /** The unknowns are the specimen's terms, and then the logarithms of the flicker and of the noise. */
    private LevenbergFit.Linearisation model(RealVector unknowns, double[] passed) {
        double[] v = unknowns.mapMultiply(VAGUE).toArray();
        int terms = v.length - 2;
        double flicker = Math.exp(FLICKER + v[terms]);
        double noise = Math.exp(v[terms + 1]);
        double[] residuals = new double[cells.length];
        double[][] jacobian = new double[cells.length][v.length];
        for (int c = 0; c < cells.length; c++) {
            Cell cell = cells[c];
            double logSpecimen = 0;
            for (int k = 0; k < terms; k++) {
                logSpecimen += v[k] * cell.terms.getEntry(k);
            }
            double signal = passed[c] * Math.exp(logSpecimen);
            double power = signal + flicker * cell.ringPower + noise;
            double plain = (Math.log(power) - cell.logPower) / cell.deviation;
            // Half the square of the residual is the pseudo-Huber loss of the plain one.
            double root = Math.sqrt(1 + plain * plain / (OUTLYING * OUTLYING));
            double shrink = Math.sqrt(2 / (1 + root));
            residuals[c] = plain * shrink;
            double slope = VAGUE / (root * shrink * power * cell.deviation);
            for (int k = 0; k < terms; k++) {
                jacobian[c][k] = slope * signal * cell.terms.getEntry(k);
            }
            jacobian[c][terms] = slope * flicker * cell.ringPower;
            jacobian[c][terms + 1] = slope * noise;
        }
        return new LevenbergFit.Linearisation(
                new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(jacobian, false));
    }

    private static double[] midpoints(int count, double spacing) {
        return IntStream.range(0, count).mapToDouble(i -> (i + 0.5) * spacing).toArray();
    }
}
