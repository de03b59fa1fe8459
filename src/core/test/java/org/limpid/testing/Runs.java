package org.limpid.testing;

import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Internals;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Restoration;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;
import org.limpid.restore.Tuning;

/** Calls the public API with grids. */
public final class Runs {
    /** A 2D PSF that is large enough to be applied by transforms. */
    public static final Grid PSF = Acquisition.beam(1.5, 0);

    private Runs() {}

    /** The default settings, on one thread. */
    public static Deconvolution.Builder defaults() {
        return Deconvolution.builder().threads(1);
    }

    public static Restoration run(Deconvolution.Builder settings, Grid image, Grid psf) {
        return settings.build().restore(Images.toImage(image), Images.toImage(psf));
    }

    public static Tuning tune(Deconvolution.Builder settings, Grid psf, Grid... frames) {
        return settings.build().tune(Stream.of(frames).map(Images::toImage).toList(), Images.toImage(psf), done -> {});
    }

    /** What tuning hands to the solver. */
    public static Plan plan(Tuning tuning) {
        return Internals.plan(tuning);
    }

    public static Grid restore(Deconvolution.Builder settings, Grid image, Grid psf) {
        return result(run(settings, image, psf));
    }

    public static Grid result(Restoration restoration) {
        return Images.toGrid(restoration.image());
    }

    public static double number(Restoration restoration, String setting) {
        return Double.parseDouble(restoration.settings().get(setting));
    }

    /** A specimen as a camera of gain 1 sees it, with a read noise or Cauchy scale of 3 where it has one. */
    public static Acquisition acquire(
            Phantom phantom, String size, Grid psf, double photons, SimulatedCamera.Kind kind) {
        Grid scene = phantom.draw(Shape.scene(Grids.shape(size), psf.shape()), 1, 1);
        return Acquisition.of(scene, psf, photons, new SimulatedCamera(kind, 1, 0, 3, 3), 2);
    }

    /** Cells with up to 200 photons in a pixel, under {@link #PSF}. */
    public static Acquisition cells() {
        return acquire(Phantom.CELLS, "48x40", PSF, 200, SimulatedCamera.Kind.POISSON);
    }

    /** By how many decibels a result is nearer to the truth than the data are. */
    public static double improvement(Acquisition acquisition, Grid result) {
        return 20
                * Math.log10(Grids.relativeError(acquisition.image(), acquisition.truth())
                        / Grids.relativeError(result, acquisition.truth()));
    }

    /** Between them, every noise model, prior, solver, metric and step rule, with all numbers automatic. */
    static Stream<Named<Deconvolution.Builder>> recipes() {
        return Stream.of(
                Named.of("defaults", defaults()),
                Named.of("rl", defaults().solver(Solver.RL)),
                Named.of("poisson, tv", defaults().noise(Noise.POISSON).prior(Prior.TV)),
                Named.of("poisson, none, ritz", defaults().prior(Prior.NONE).stepLength(StepLength.RITZ)),
                Named.of(
                        "poisson, hypersurface, mm",
                        defaults().prior(Prior.HYPERSURFACE).metric(Metric.MM)),
                Named.of("gaussian", defaults().noise(Noise.GAUSSIAN)),
                Named.of(
                        "gaussian, tv-aniso, identity",
                        defaults().noise(Noise.GAUSSIAN).prior(Prior.TV_ANISO).metric(Metric.IDENTITY)),
                Named.of(
                        "gaussian, tikhonov0, ritz",
                        defaults().noise(Noise.GAUSSIAN).prior(Prior.TIKHONOV0).stepLength(StepLength.RITZ)),
                Named.of("mixed", defaults().noise(Noise.MIXED)),
                Named.of(
                        "mixed, l1, sgp",
                        defaults().noise(Noise.MIXED).prior(Prior.L1).solver(Solver.SGP)),
                Named.of("cauchy", defaults().noise(Noise.CAUCHY)),
                Named.of(
                        "cauchy, tikhonov1, mm",
                        defaults().noise(Noise.CAUCHY).prior(Prior.TIKHONOV1).metric(Metric.MM)),
                Named.of("pam, bb1", defaults().solver(Solver.PAM).stepLength(StepLength.BB1)),
                Named.of(
                        "poisson, tv, pam, fixed",
                        defaults().prior(Prior.TV).solver(Solver.PAM).stepLength(StepLength.FIXED)),
                Named.of("pkm", defaults().solver(Solver.PKM)),
                Named.of("tv, aem", defaults().prior(Prior.TV).solver(Solver.AEM)),
                Named.of("vmfb", defaults().solver(Solver.VMFB)),
                Named.of(
                        "gaussian, tikhonov1, fb",
                        defaults().noise(Noise.GAUSSIAN).prior(Prior.TIKHONOV1).solver(Solver.FB)),
                Named.of("fista", defaults().solver(Solver.FISTA)),
                Named.of("spiral", defaults().solver(Solver.SPIRAL)));
    }
}
