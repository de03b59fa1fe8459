package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Blind deconvolution with a pupil, on images whose PSF comes from a plain sum over rays. */
@Tag("quality")
class PupilTest {
    private static final TheoreticalPsf OPTICS = optics().step(200).build();
    private static final Shape STACK = new Shape(110, 70, 12);
    private static final Shape PSF = new Shape(19, 19, 13);

    @ParameterizedTest
    @CsvSource({"0.06, POISSON, AUTO", "-0.19, MIXED, MIXED"})
    void sphericalAberrationIsFoundAndMostOfItsHarmUndone(double waves, SimulatedCamera.Kind kind, Noise noise) {
        Grid truePsf =
                rays(PSF, (u, v) -> waves * Math.sqrt(5) * (6 * Math.pow(u * u + v * v, 2) - 6 * (u * u + v * v) + 1));
        Acquisition taken = acquire(STACK, truePsf, kind);
        Deconvolution.Builder settings = settings().noise(noise);
        JointRestoration found =
                restore(BlindDeconvolution.builder(settings.build()).optics(OPTICS), taken.image(), nominal(PSF));

        assertThat(found.estimates())
                .containsKeys("spherical", "astigmatism", "oblique-astigmatism", "coma-x", "coma-y");
        assertThat(found.estimates().get("spherical")).isCloseTo(waves, within(0.015));
        assertThat(found.restoration().notes())
                .anyMatch(note -> note.contains("waves RMS") && note.contains("spherical"));
        assertThat(found.restoration().settings()).containsEntry("psf-model", "pupil");
        double worst = Grids.relativeError(Runs.restore(settings, taken.image(), nominal(PSF)), taken.truth());
        double best = Grids.relativeError(Runs.restore(settings, taken.image(), truePsf), taken.truth());
        assertThat(Grids.relativeError(Runs.result(found.restoration()), taken.truth()))
                .isLessThan((worst + best) / 2);
    }

    @Test
    void theFitOfADeconvolutionIsItsStart() {
        Shape size = new Shape(49, 49, 21);
        Grid truePsf = Images.toGrid(optics().na(1.15)
                .step(200)
                .sampleIndex(1.38)
                .depth(5000)
                .size(size.nx(), size.ny(), size.nz())
                .build()
                .compute());
        Grid image = acquire(new Shape(96, 96, 24), truePsf, SimulatedCamera.Kind.POISSON)
                .image();
        TheoreticalPsf sized =
                optics().step(200).size(size.nx(), size.ny(), size.nz()).build();
        Tuning refined = settings().weight(0.002).build().tune(List.of(Images.toImage(image)), sized, done -> {});

        JointRestoration found = restore(blind().iterations(1), image, nominal(size));

        assertThat(found.estimates())
                .containsEntry("na", refined.estimates().get("na"))
                .containsEntry("coma-x", 0.0);
        assertThat(found.estimates().get("na")).isCloseTo(1.15, within(0.04));
        assertThat(Grids.relativeError(Images.toGrid(found.psf()), truePsf))
                .isLessThan(Grids.relativeError(nominal(size), truePsf) / 3);
    }

    @Test
    void astigmatismAndComaAreToldApart() {
        Grid truePsf = rays(
                PSF, (u, v) -> 0.06 * Math.sqrt(6) * 2 * u * v - 0.05 * Math.sqrt(8) * (3 * (u * u + v * v) - 2) * u);
        JointRestoration found = restore(
                blind(), acquire(STACK, truePsf, SimulatedCamera.Kind.POISSON).image(), nominal(PSF));
        Map.of("spherical", 0.0, "astigmatism", 0.0, "oblique-astigmatism", 0.06, "coma-x", -0.05, "coma-y", 0.0)
                .forEach((name, waves) ->
                        assertThat(found.estimates().get(name)).as(name).isCloseTo(waves, within(0.02)));
    }

    @Test
    void withoutAberrationsTheResultIsThatOfDeconvolve() {
        Grid image = acquire(STACK, nominal(PSF), SimulatedCamera.Kind.POISSON).image();
        List<Double> progress = new ArrayList<>();
        JointRestoration found =
                blind().build().restore(Images.toImage(image), Images.toImage(nominal(PSF)), progress::add);
        assertThat(found.keptPsf()).isTrue();
        assertThat(found.estimates()).isEmpty();
        assertThat(found.restoration().notes())
                .anyMatch(note -> note.contains("the given PSF is kept"))
                .doesNotHaveDuplicates();
        assertThat(Grids.relativeError(Runs.result(found.restoration()), Runs.restore(settings(), image, nominal(PSF))))
                .isZero();
        assertThat(progress).isSorted().allMatch(done -> done >= 0 && done <= 1);
    }

    @Test
    void aPlaneGivesItsDefocusAtAnyScaleAndOnAnyThreads() {
        Shape flat = new Shape(21, 21, 1);
        Grid truePsf = rays(flat, (u, v) -> 0.15 * Math.sqrt(3) * (2 * (u * u + v * v) - 1));
        Grid image = acquire(new Shape(160, 120, 1), truePsf, SimulatedCamera.Kind.POISSON)
                .image();
        Function<Integer, Map<String, Double>> fit = threads -> restore(
                        BlindDeconvolution.builder(settings().threads(threads).build())
                                .psfModel(PsfForm.PUPIL)
                                .optics(optics().build())
                                .iterations(1),
                        image,
                        nominal(flat))
                .estimates();
        Map<String, Double> found = fit.apply(1);
        assertThat(found.get("defocus")).isCloseTo(0.15, within(0.025));
        assertThat(fit.apply(2)).isEqualTo(found);
        image.rescale(1e-6, 0);
        assertThat(fit.apply(1).get("defocus")).isCloseTo(found.get("defocus"), within(0.005));
    }

    @ParameterizedTest
    @CsvSource({"6, 5", "20, 0", "20, 5"})
    void aBlankOrTinyStackKeepsThePsf(int side, double level) {
        Shape size = new Shape(5, 5, 3);
        JointRestoration found =
                restore(blind().iterations(3), Grid.filled(new Shape(side, side, 8), level), nominal(size));
        assertThat(found.keptPsf()).isTrue();
        assertThat(found.restoration().iterations()).isEqualTo(3);
        assertThat(Runs.result(found.restoration()).mean()).isCloseTo(level, within(0.01));
    }

    @Test
    void aSettingForAFreePsfOrAPlainShapeChoosesTheFreeModel() {
        Grid image = acquire(new Shape(8, 8, 4), nominal(new Shape(3, 3, 3)), SimulatedCamera.Kind.POISSON)
                .image();
        TheoreticalPsf shape = optics().step(200).model(PsfModel.GAUSSIAN).build();
        for (BlindDeconvolution.Builder settings :
                List.of(blind().solver(BlindSolver.MPALM), blind().psfModel(PsfForm.FREE), blind().optics(shape))) {
            assertThat(restore(settings.iterations(2), image, nominal(new Shape(3, 3, 3)))
                            .restoration()
                            .settings())
                    .doesNotContainEntry("psf-model", "pupil");
        }
    }

    @Test
    void whatAPupilCannotUseIsRefusedByName() {
        Grid image = Grid.filled(STACK, 1);
        Supplier<BlindDeconvolution.Builder> pupil = () -> blind().psfModel(PsfForm.PUPIL);
        Map<String, Runnable> refused = Map.of(
                "needs the microscope's optics",
                () -> BlindDeconvolution.builder(settings().build())
                        .psfModel(PsfForm.PUPIL)
                        .build(),
                "no use for psf-weight or solver",
                () -> pupil.get().solver(BlindSolver.APG).psfWeight(1).build(),
                "is a plain shape",
                () -> restore(
                        pupil.get()
                                .optics(optics().step(200)
                                        .model(PsfModel.GAUSSIAN)
                                        .build()),
                        image,
                        nominal(PSF)),
                "need step",
                () -> restore(pupil.get().optics(optics().build()), image, nominal(PSF)),
                "needs a 3D PSF",
                () -> restore(pupil.get(), image, Runs.PSF),
                "The PSF is empty",
                () -> restore(pupil.get(), image, new Grid(PSF)));
        refused.forEach((words, run) -> assertThatThrownBy(run::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words));
    }

    private static TheoreticalPsf.Builder optics() {
        return TheoreticalPsf.builder().na(1.3).immersion(1.515).wavelength(520).pixel(90);
    }

    private static Deconvolution.Builder settings() {
        return Runs.defaults().voxelSize(90, 90, 200).prior(Prior.CURVATURE);
    }

    private static BlindDeconvolution.Builder blind() {
        return BlindDeconvolution.builder(settings().build()).optics(OPTICS);
    }

    private static JointRestoration restore(BlindDeconvolution.Builder settings, Grid image, Grid psf) {
        return settings.build().restore(Images.toImage(image), Images.toImage(psf));
    }

    private static Acquisition acquire(Shape field, Grid psf, SimulatedCamera.Kind kind) {
        Grid scene = Phantom.SPOTS.draw(Shape.scene(field, psf.shape()), 200.0 / 90, 1);
        return Acquisition.of(scene, psf, 500, new SimulatedCamera(kind, 1, 0, 2, 0), 2);
    }

    private static Grid nominal(Shape shape) {
        return Images.toGrid(optics().step(200)
                .size(shape.nx(), shape.ny(), shape.nz())
                .build()
                .compute());
    }

    /** The scalar Debye integral in polar angles, at the pixels' centres, under a path in waves over the unit pupil. */
    private static Grid rays(Shape shape, DoubleBinaryOperator waves) {
        int steps = 32;
        double rim = Math.asin(1.3 / 1.515);
        double k = 2 * Math.PI * 1.515 / 520;
        Grid real = new Grid(shape);
        Grid imaginary = new Grid(shape);
        for (int i = 0; i < steps * steps; i++) {
            double angle = rim * (Math.floorDiv(i, steps) + 0.5) / steps;
            double u = Math.sin(angle) * Math.cos(2 * Math.PI * i / steps);
            double v = Math.sin(angle) * Math.sin(2 * Math.PI * i / steps);
            double amplitude = Math.sqrt(Math.cos(angle)) * Math.sin(angle);
            double start = 2 * Math.PI * waves.applyAsDouble(u / Math.sin(rim), v / Math.sin(rim));
            for (int r = 0; r < shape.rows(); r++) {
                int y = r % shape.ny() - shape.ny() / 2;
                int z = r / shape.ny() - shape.nz() / 2;
                for (int x = 0; x < shape.nx(); x++) {
                    double phase = start + k * (90 * (u * (x - shape.nx() / 2) + v * y) - 200 * z * Math.cos(angle));
                    real.row(r)[x] += (float) (amplitude * Math.cos(phase));
                    imaginary.row(r)[x] += (float) (amplitude * Math.sin(phase));
                }
            }
        }
        Grid psf = Grid.of(shape, (x, y, z) -> Math.pow(real.get(x, y, z), 2) + Math.pow(imaginary.get(x, y, z), 2));
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }
}
