package org.limpid.testing;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.RichardsonLucy;
import org.limpid.internal.solver.Vmilan;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.metric.MajorantMetric;
import org.limpid.internal.solver.metric.SplitGradientMetric;
import org.limpid.internal.solver.metric.VariableMetric;
import org.limpid.internal.solver.step.BarzilaiBorwein;
import org.limpid.internal.solver.step.Ritz;
import org.limpid.internal.solver.step.StepRule;
import org.limpid.internal.term.AdaptivePrior;
import org.limpid.internal.term.CauchyTerm;
import org.limpid.internal.term.CurvaturePrior;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.Fit;
import org.limpid.internal.term.GaussianTerm;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.L1Prior;
import org.limpid.internal.term.Measurement;
import org.limpid.internal.term.MixedTerm;
import org.limpid.internal.term.NonNegativity;
import org.limpid.internal.term.PoissonTerm;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.SmoothPrior;
import org.limpid.internal.term.Tikhonov0Prior;
import org.limpid.internal.term.Tikhonov1Prior;
import org.limpid.internal.term.TotalVariation;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.StepLength;

/** A seeded deconvolution problem in counts, with its objective both as a plain formula and as the solvers take it. */
public record Problem(PlainBlur blur, Measurement measured, Noise noise, Prior prior, double weight) {
    public static final List<Noise> NOISES = List.of(Noise.GAUSSIAN, Noise.POISSON, Noise.MIXED, Noise.CAUCHY);
    public static final List<Prior> SMOOTH_PRIORS = List.of(
            Prior.NONE,
            Prior.HYPERSURFACE,
            Prior.CURVATURE,
            Prior.ADAPTIVE,
            Prior.ADAPTIVE_3D,
            Prior.TIKHONOV0,
            Prior.TIKHONOV1,
            Prior.L1);
    public static final List<Prior> PRIORS = Stream.concat(SMOOTH_PRIORS.stream(), Stream.of(Prior.TV, Prior.TV_ANISO))
            .toList();

    /** No two sides are equal, and the smallest is not the first. */
    private static final double[] VOXEL = {100, 80, 200};

    /** Noisy counts of bright and empty blocks, under a lopsided PSF. */
    public static Problem of(String size, String psfSize, Extension extension, Noise noise, Prior prior) {
        Shape taps = Grids.shape(psfSize);
        Grid bell = Grids.gaussian(taps, 1);
        Grid ripple = Grids.random(taps, 0.5, 1, 1);
        Grid psf = Grids.normalised(Grid.of(taps, (x, y, z) -> bell.get(x, y, z) * ripple.get(x, y, z)));
        PlainBlur blur = new PlainBlur(Grids.shape(size), psf, extension);
        Grid light = blur.apply(Grid.of(blur.domain(), (x, y, z) -> 30 * ((x / 4 + y / 3 + z / 2) % 3)));
        Random random = new Random(2);
        Grid counts = Grids.map(light, mean -> Math.max(0, Math.rint(mean + Math.sqrt(mean) * random.nextGaussian())));
        double stiffness = noise == Noise.GAUSSIAN ? 1 : 0.05;
        double weight = stiffness
                * switch (prior) {
                    case NONE -> 0;
                    case TIKHONOV0, TIKHONOV1 -> 0.03;
                    default -> 0.5;
                };
        return new Problem(blur, new Measurement(counts, null, 0), noise, prior, weight);
    }

    /** The same with a background, and a fifth of the pixels left out. */
    public Problem withMaskAndBackground() {
        Grid mask = Grids.map(Grids.random(blur.image(), 0, 1, 3), value -> value < 0.2 ? 0 : 1);
        return new Problem(
                blur, new Measurement(Grids.map(measured.data(), g -> g + 2), mask, 2.5), noise, prior, weight);
    }

    public static double[] voxel() {
        return VOXEL.clone();
    }

    /** The objective by the documented formulas. */
    public double objective(double[] x) {
        double[] predicted = Arrays.stream(blur.apply(x))
                .map(value -> value + measured.background())
                .toArray();
        return misfit(predicted) + weight * Formulas.prior(prior, new PlainDifferences(blur.domain(), VOXEL), x);
    }

    /** The data term for a prediction u. */
    public double misfit(double[] u) {
        int nx = blur.image().nx();
        double sum = 0;
        for (int i = 0; i < u.length; i++) {
            if (measured.mask() == null || measured.mask().row(i / nx)[i % nx] != 0) {
                sum += Formulas.data(noise, u[i], measured.data().row(i / nx)[i % nx]);
            }
        }
        return sum;
    }

    public double objective(Grid x) {
        return objective(Grids.values(x));
    }

    public static DataTerm term(Noise noise, double peak) {
        return switch (noise) {
            case GAUSSIAN -> new GaussianTerm();
            case AUTO, POISSON -> new PoissonTerm(peak);
            case MIXED -> new MixedTerm(Formulas.READ_NOISE * Formulas.READ_NOISE);
            case CAUCHY -> new CauchyTerm(Formulas.CAUCHY_SCALE);
        };
    }

    /** The prior, or null if it has no smooth part. */
    public static SmoothPrior smoothPrior(Prior prior, Sweep sweep) {
        Differences differences = new Differences(sweep.shape(), VOXEL);
        return switch (prior) {
            case AUTO, NONE, TV, TV_ANISO -> null;
            case HYPERSURFACE -> new HypersurfacePrior(differences, Formulas.BETA, sweep);
            case ADAPTIVE, WAVELET, LEARNED -> new AdaptivePrior(differences, Formulas.BETA, sweep);
            case ADAPTIVE_3D -> AdaptivePrior.SPATIAL.smooth().on(differences, Formulas.BETA, sweep);
            case CURVATURE -> new CurvaturePrior(differences, Formulas.BETA, sweep);
            case TIKHONOV0 -> new Tikhonov0Prior(sweep);
            case TIKHONOV1 -> new Tikhonov1Prior(differences, sweep);
            case L1 -> new L1Prior(sweep);
        };
    }

    public Fit fit(Workers workers) {
        return fit(new Blur(blur.image(), blur.psf(), blur.extension(), workers), workers);
    }

    public Fit fit(LinearOperator operator, Workers workers) {
        SmoothPrior smooth = smoothPrior(prior, new Sweep(blur.domain(), workers));
        return new Fit(operator, term(noise, measured.data().max()), measured, smooth, weight, workers);
    }

    public Proximal proximal(Sweep sweep) {
        return SMOOTH_PRIORS.contains(prior)
                ? new NonNegativity(sweep)
                : new TotalVariation(new Differences(blur.domain(), VOXEL), weight, prior == Prior.TV, sweep);
    }

    /** The gradient of all but total variation, by finite differences. */
    public double[] smoothGradient(double[] x) {
        Problem smooth = SMOOTH_PRIORS.contains(prior) ? this : new Problem(blur, measured, noise, Prior.NONE, 0);
        return Formulas.gradient(smooth::objective, x);
    }

    /** A flat image at the data's mean. */
    public Grid start() {
        return Grid.filled(blur.domain(), measured.data().mean());
    }

    public Algorithm vmilan(Metric metric, StepLength stepLength, Workers workers) {
        Sweep sweep = new Sweep(blur.domain(), workers);
        Fit fit = fit(workers);

        VariableMetric scaling = switch (metric) {
            case IDENTITY -> new IdentityMetric(fit);
            case AUTO, SG -> new SplitGradientMetric(fit, sweep);
            case MM -> new MajorantMetric(fit, sweep);
        };
        StepRule rule = stepLength == StepLength.RITZ
                ? new Ritz(sweep)
                : new BarzilaiBorwein(BarzilaiBorwein.Choice.ADAPTIVE, sweep);
        return new Vmilan(fit, proximal(sweep), scaling, rule, start(), sweep);
    }

    public Algorithm richardsonLucy(Workers workers) {
        return new RichardsonLucy(fit(workers), start(), new Sweep(blur.domain(), workers));
    }

    @Override
    public String toString() {
        return noise + " + " + prior + ", " + blur.image() + " " + blur.extension()
                + (measured.mask() == null ? "" : ", masked");
    }
}
