package org.limpid.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.limpid.testing.Runs.plan;

import java.util.List;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.solver.Driver;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Tuning;
import org.limpid.testing.Runs;

class WarmStartTest {
    /** Odd sides, under an hourglass. */
    private static final Shape FIELD = new Shape(67, 61, 17);

    private static final Grid PSF = hourglass();
    private static final Grid IMAGE = Acquisition.of(
                    Phantom.CELLS.draw(Shape.scene(FIELD, PSF.shape()), 2.5, 1),
                    PSF,
                    300,
                    new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0),
                    1)
            .image();

    @ParameterizedTest
    @CsvSource({
        "CURVATURE, UNKNOWN, POISSON",
        "HYPERSURFACE, REFLEXIVE, GAUSSIAN",
        "TIKHONOV1, PERIODIC, MIXED",
        "TV, UNKNOWN, POISSON"
    })
    @Tag("quality")
    void itIsMostOfTheWayToTheSameMinimum(Prior prior, Boundary boundary, Noise noise) {
        Tuning tuning = tuned(Deconvolution.builder()
                .prior(prior)
                .boundary(boundary)
                .noise(noise)
                .weight(noise == Noise.GAUSSIAN ? 1 : 0.01));
        Plan plan = plan(tuning);
        try (Workers workers = new Workers(2)) {

            Grid counts = IMAGE.copy();
            Counts.convert(counts, plan.camera(), new Remarks(done -> {}));
            PartSolver solver = new PartSolver(plan, Observation.of(counts), workers);
            Driver.Trace plain = solver.solve(plan.method(), solver.start(), new Driver(250, 0), done -> {})
                    .trace();
            double least = plain.objective().get(250);
            List<Double> ahead = tuning.builder()
                    .build()
                    .restore(Images.toImage(IMAGE), Images.toImage(PSF))
                    .objective();
            assertThat(ahead.get(0) - least).isLessThan(0.5 * plain.decrease());
            assertThat(ahead.get(ahead.size() - 1)).isCloseTo(least, within(1e-3 * plain.decrease()));
        }
    }

    @Test
    void aRunThatOnlyItsLengthRegularisesKeepsThePlainStart() {
        Plan plan = plan(tuned(Deconvolution.builder().prior(Prior.NONE)));
        try (Workers workers = new Workers(1)) {
            PartSolver solver = new PartSolver(plan, Observation.of(IMAGE), workers);
            WarmStart start = WarmStart.of(solver, plan.driver(), done -> {});
            assertThat(Norms.squaredDistance(start.x(), solver.start())).isZero();
        }
    }

    @Test
    void planesThatMayBeTiledConvergeFurtherUnlessToldOtherwise() {
        List<Img<FloatType>> sample = List.of(
                Images.toImage(Grid.of(new Shape(420, 400, 51), (x, y, z) -> IMAGE.get(x % 67, y % 61, z % 17))));
        Deconvolution.Builder settings = Deconvolution.builder().weight(0.01);
        assertThat(tuned(settings).settings()).containsEntry("tolerance", "1.0E-4");
        Img<FloatType> flat = Images.toImage(Runs.PSF);
        assertThat(settings.build().tune(sample, flat, done -> {}).settings()).containsEntry("tolerance", "3.0E-5");
        assertThat(settings.build()
                        .tune(sample, Images.toImage(PSF), done -> {})
                        .settings())
                .containsEntry("tolerance", "1.0E-4");
        assertThat(settings.tolerance(1e-4)
                        .build()
                        .tune(sample, flat, done -> {})
                        .settings())
                .containsEntry("tolerance", "1.0E-4");
    }

    private static Tuning tuned(Deconvolution.Builder settings) {
        return settings.build().tune(List.of(Images.toImage(IMAGE)), Images.toImage(PSF), done -> {});
    }

    private static Grid hourglass() {
        Grid psf = Grid.of(new Shape(41, 41, 19), (x, y, z) -> {
            double variance = 2 + (z - 9) * (z - 9) / 2.0;
            return Math.exp(-((x - 20) * (x - 20) + (y - 20) * (y - 20)) / (2 * variance)) / variance;
        });
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }
}
