package org.limpid.internal.imaging.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.operator.Structure;

/**
 * Estimates the coefficients of a {@link Structure} from an image's power spectrum, which is that of the specimen times
 * that of the PSF, plus that of the noise. The specimen is summed over rather than solved for, so nothing favours a
 * point PSF. What tells is the detail that no {@link SpecimenSpectrum} has, such as where the PSF passes no light.
 *
 * <p>The unknowns are, in this order, those of the modes, of the specimen and of the noise, each in standard deviations
 * of its prior.
 */
public final class SpectralFit {
    /** With fewer cells than this, a spectrum says nothing of a PSF. */
    private static final int FEWEST_CELLS = 40;

    /** By about this much, in the logarithm, a real specimen's power in a cell departs from any smooth law. */
    private static final double ROUGHNESS = 0.3;

    /** Neighbouring cells err alike, so this many count as one. */
    private static final double REDUNDANCY = 2;

    /** The prior of the noise's correlation along x and y, as a change of the logarithm of its power. */
    private static final double COLOUR = 0.1;

    private static final int NOISE_TERMS = 3;

    /** The power hides the sign of the PSF's transform, so the widest prior is also tried from random starts. */
    private static final int RESTARTS = 3;

    /** The step of a finite difference. */
    private static final double NUDGE = 0.05;

    private final Periodogram data;
    private final Structure structure;
    private final float[][] given;
    private final List<float[][]> modes;
    private final int specimenTerms;
    private final List<Cell> cells = new ArrayList<>();
    private final Runnable beforeEachStep;

    /**
     * What was found.
     *
     * @param y the likeliest coefficients
     * @param odds the logarithm of the odds that the PSF has errors
     * @param doubt the standard error, as a share, of the power that the PSF passes where there is signal
     */
    public record Estimate(RealVector y, double odds, double doubt) {}

    /**
     * What is fixed of a cell, with all powers relative to the noise's floor.
     *
     * @param logPower what was measured, with its standard deviation
     * @param white the power that white noise has here
     * @param signal the share of the power that is not noise
     */
    private record Cell(
            double logPower,
            double deviation,
            double white,
            double signal,
            double usual,
            RealVector specimen,
            RealVector noise) {}

    /** Whether a periodogram has enough cells to be fitted, and power in each. */
    public static boolean canUse(Periodogram data) {
        return data.cells() >= FEWEST_CELLS && IntStream.range(0, data.cells()).allMatch(c -> data.power(c) > 0);
    }

    /** The runnable may cancel the fit by throwing. */
    public SpectralFit(Periodogram data, Structure structure, Runnable beforeEachStep) {
        this.data = data;
        this.beforeEachStep = beforeEachStep;
        this.structure = structure;
        given = data.transfer(structure.psf());
        modes = structure.modes().stream()
                .map(mode -> data.transfer(mode.grid()))
                .toList();
        double[] white = data.means(i -> 1);
        double[] levels = new double[data.cells()];
        Arrays.setAll(levels, c -> data.power(c) / white[c]);
        double floor = Quantiles.of(levels.clone(), 0.1);
        for (int c = 0; c < levels.length; c++) {
            double[] frequency = data.centre(c);
            double signal = Math.max(0, 1 - floor / levels[c]);
            // The window leaves about half of the frequencies independent. The logarithm of their mean is biased.
            double scatter = 2.0 / data.size(c);
            cells.add(new Cell(
                    StrictMath.log(data.power(c) / floor) + scatter / 3,
                    Math.sqrt(REDUNDANCY * (scatter + ROUGHNESS * ROUGHNESS * signal * signal)),
                    white[c],
                    signal,
                    SpecimenSpectrum.usual(frequency),
                    new ArrayRealVector(SpecimenSpectrum.terms(frequency)),
                    new ArrayRealVector(new double[] {
                        1, COLOUR * StrictMath.cos(frequency[0]), COLOUR * StrictMath.cos(frequency[1])
                    })));
        }
        specimenTerms = cells.get(0).specimen.getDimension();
    }

    /** Fits under each of some rising standard deviations of the coefficients, and takes the likeliest. */
    public Estimate estimate(double... sigmas) {
        LevenbergFit.Minimum exact = LevenbergFit.from(start(), v -> model(v, 0));
        LevenbergFit.Minimum best = null;
        double bestSigma = 0;
        RealVector from = exact.point();
        for (int s = 0; s < sigmas.length; s++) {
            double sigma = sigmas[s];
            LevenbergFit.Minimum found = LevenbergFit.from(from, v -> model(v, sigma));
            Random random = new Random(1);
            for (int k = 0; s + 1 == sigmas.length && k < RESTARTS; k++) {
                RealVector elsewhere = exact.point().copy();
                IntStream.range(0, modes.size()).forEach(i -> elsewhere.setEntry(i, random.nextGaussian()));
                LevenbergFit.Minimum other = LevenbergFit.from(elsewhere, v -> model(v, sigma));
                found = other.cost() < found.cost() ? other : found;
            }
            if (best == null || found.evidence() > best.evidence()) {
                best = found;
                bestSigma = sigma;
            }
            double shrink = sigma / sigmas[Math.min(s + 1, sigmas.length - 1)];
            from = found.point().copy();
            from.setSubVector(0, ofModes(from).mapMultiply(shrink));
        }
        return new Estimate(
                coefficients(best.point(), bestSigma), best.evidence() - exact.evidence(), doubt(best, bestSigma));
    }

    /** With the specimen at the level that matches the data. */
    private RealVector start() {
        double[] passed = data.meanProducts(given, given);
        double measured = cells.stream()
                .mapToDouble(cell -> StrictMath.exp(cell.logPower))
                .sum();
        double expected = IntStream.range(0, passed.length)
                .mapToDouble(c -> passed[c] * StrictMath.exp(cells.get(c).usual))
                .sum();
        RealVector start = new ArrayRealVector(modes.size() + specimenTerms + NOISE_TERMS);
        start.setEntry(
                modes.size(),
                StrictMath.log(measured / expected) / cells.get(0).specimen.getEntry(0));
        return start;
    }

    private double doubt(LevenbergFit.Minimum at, double sigma) {
        double here = sharpness(at.point(), sigma);
        RealVector slope = new ArrayRealVector(at.point().getDimension());
        for (int i = 0; i < modes.size(); i++) {
            RealVector moved = at.point().copy();
            moved.addToEntry(i, NUDGE);
            slope.setEntry(i, (sharpness(moved, sigma) - here) / NUDGE);
        }
        return Math.sqrt(at.curvature().getSolver().solve(slope).dotProduct(slope));
    }

    /** The logarithm of the power that the PSF passes, at a sum of 1, in the cells that are nearly all signal. */
    private double sharpness(RealVector v, double sigma) {
        RealVector y = coefficients(v, sigma);
        float[][] transfer = transfer(y);
        double[] passed = data.meanProducts(transfer, transfer);
        double total = IntStream.range(0, passed.length)
                .mapToDouble(
                        c -> data.size(c) * StrictMath.pow(cells.get(c).signal, 4) * passed[c] / cells.get(c).white)
                .sum();
        double sum = structure.with(y.toArray()).sum();
        return StrictMath.log(total / (sum * sum));
    }

    private LevenbergFit.Linearisation model(RealVector v, double sigma) {
        beforeEachStep.run();
        int p = modes.size();
        RealVector y = coefficients(v, sigma);
        float[][] transfer = transfer(y);
        double[] passed = data.meanProducts(transfer, transfer);
        double[] residuals = new double[cells.size()];
        double[][] jacobian = new double[cells.size()][v.getDimension()];
        double[] gains = new double[cells.size()];
        RealVector ofSpecimen = v.getSubVector(p, specimenTerms);
        RealVector ofNoise = v.getSubVector(p + specimenTerms, NOISE_TERMS);
        for (int c = 0; c < residuals.length; c++) {
            Cell cell = cells.get(c);
            double specimen = StrictMath.exp(cell.usual + cell.specimen.dotProduct(ofSpecimen));
            double noise = cell.white * StrictMath.exp(cell.noise.dotProduct(ofNoise));
            double power = specimen * passed[c] + noise;
            residuals[c] = (StrictMath.log(power) - cell.logPower) / cell.deviation;
            gains[c] = specimen / power / cell.deviation;
            for (int k = 0; k < specimenTerms; k++) {
                jacobian[c][p + k] = gains[c] * passed[c] * cell.specimen.getEntry(k);
            }
            for (int k = 0; k < NOISE_TERMS; k++) {
                jacobian[c][p + specimenTerms + k] = noise / power / cell.deviation * cell.noise.getEntry(k);
            }
        }
        for (int i = 0; i < p && sigma > 0; i++) {
            double[] products = data.meanProducts(transfer, modes.get(i));
            double slope = sigma * (structure.relative() ? 1 + y.getEntry(i) : 1);
            for (int c = 0; c < residuals.length; c++) {
                jacobian[c][i] = 2 * gains[c] * products[c] * slope;
            }
        }
        return new LevenbergFit.Linearisation(new ArrayRealVector(residuals, false), new BlockRealMatrix(jacobian));
    }

    /** A relative error is taken as a factor, so that no part of the PSF becomes negative. */
    private RealVector coefficients(RealVector v, double sigma) {
        return ofModes(v)
                .map(value -> sigma * value)
                .map(value -> structure.relative() ? StrictMath.expm1(value) : value);
    }

    private RealVector ofModes(RealVector v) {
        return v.getSubVector(0, modes.size());
    }

    private float[][] transfer(RealVector y) {
        float[][] sum = {given[0].clone(), given[1].clone()};
        for (int i = 0; i < modes.size(); i++) {
            Rows.combine(sum[0], sum[0], (float) y.getEntry(i), modes.get(i)[0]);
            Rows.combine(sum[1], sum[1], (float) y.getEntry(i), modes.get(i)[1]);
        }
        return sum;
    }
}
