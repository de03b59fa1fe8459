package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;
import org.limpid.testing.Spots;

/** Automatic restorations of images that were made by formulas of their own. */
class LayoutsTest {
    private static final Monitor QUIET = done -> {};

    private static Deconvolution.Builder camera() {
        return Deconvolution.builder().gain(1).offset(0).background(2).baseline(0);
    }

    private static Grid gaussian(Shape size, double lateral, double axial, double shear) {
        Spots point = new Spots(List.of(new Spots.Spot(size.nx() / 2, size.ny() / 2, size.nz() / 2, 1)));
        return Grid.of(size, (x, y, z) -> point.at(x + shear * (z - size.nz() / 2), y, z, lateral, axial));
    }

    /** Gibson and Lanni's integral, for NA 1.3 in oil, an index of 1.34 and 520 nm. Lengths are in micrometres. */
    private static double intensity(double depth, double lens, double[] bessels) {
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < bessels.length; i++) {
            double s = 1.3 * (i + 0.5) / bessels.length;
            double oil = Math.sqrt(1.518 * 1.518 - s * s);
            double phase = 2 * Math.PI / 0.52 * (depth * Math.sqrt(1.34 * 1.34 - s * s) - lens * oil);
            real += s / Math.sqrt(oil) * bessels[i] * Math.cos(phase);
            imaginary += s / Math.sqrt(oil) * bessels[i] * Math.sin(phase);
        }
        return real * real + imaginary * imaginary;
    }

    private static double[] bessels(double radius) {
        return IntStream.range(0, 150)
                .mapToDouble(i -> BesselJ.value(0, 2 * Math.PI / 0.52 * 1.3 * (i + 0.5) / 150 * radius))
                .toArray();
    }

    @Test
    void beadsAtTheTopAndAtTheBottomKeepTheSameFlux() {
        Shape shape = new Shape(72, 48, 44);
        double[] depths = {1, 7.5};
        List<double[]> table =
                IntStream.range(0, 300).mapToObj(i -> bessels(0.02 * i)).toList();
        Grid light = Grid.of(
                shape,
                (x, y, z) -> IntStream.range(0, 2)
                        .mapToDouble(bead -> intensity(depths[bead], 0.25 * z, table.get((int)
                                Math.round(4 * Math.hypot(x - 18 - 36 * bead, y - 24)))))
                        .sum());
        light.rescale(3000 / light.max(), 0);
        TheoreticalPsf optics = TheoreticalPsf.builder()
                .na(1.3)
                .immersion(1.518)
                .wavelength(520)
                .pixel(80)
                .step(250)
                .sampleIndex(1.34)
                .firstDepth(0)
                .build();

        Restoration restoration =
                camera().refine(Refinement.NONE).build().restore(Images.toImage(Spots.counted(light)), optics, QUIET);

        Grid result = Runs.result(restoration);
        Grid top = result.crop(new int[] {11, 17, 0}, new Shape(15, 15, 12));
        Grid bottom = result.crop(new int[] {47, 17, 29}, new Shape(15, 15, 15));
        assertThat(bottom.sum()).isCloseTo(top.sum(), withinPercentage(10));
        // The true distance is that in the stack times the scale in the note.
        String note = restoration.notes().stream()
                .filter(text -> text.contains("true distances"))
                .findFirst()
                .orElseThrow();
        double scale = Double.parseDouble(note.replaceFirst(".*distances are (\\S+) .*", "$1"));
        assertThat(0.25 * scale * (29 + Spots.centre(bottom, 2) - Spots.centre(top, 2)))
                .isCloseTo(6.5, within(0.25));
    }

    @Test
    void psfsOfSeveralDepthsBeatOne() {
        Shape shape = new Shape(48, 48, 24);
        Spots spots = Spots.random(shape, 40, 20_000, 1);
        Grid image = Spots.counted(Grid.of(
                shape,
                (x, y, z) -> spots.all().stream()
                        .mapToDouble(spot -> new Spots(List.of(spot))
                                .at(x, y, z, Math.hypot(0.9, 1.2 + spot.z() / 23), Math.hypot(0.9, 1 + spot.z() / 23)))
                        .sum()));
        Grid truth = Grid.of(shape, (x, y, z) -> spots.at(x, y, z, 0.9, 0.9));
        Shape size = new Shape(19, 19, 15);
        Map<Double, Img<FloatType>> psfs = Map.of(
                0.0, Images.toImage(gaussian(size, 1.2, 1, 0)),
                11.5, Images.toImage(gaussian(size, 1.7, 1.5, 0)),
                23.0, Images.toImage(gaussian(size, 2.2, 2, 0)));

        Grid blended = Runs.result(camera().build().restore(Images.toImage(image), psfs, QUIET));

        assertThat(Spots.shapeError(blended, truth))
                .isLessThan(0.7 * Spots.shapeError(Runs.restore(camera(), image, gaussian(size, 1.7, 1.5, 0)), truth));
    }

    @Test
    void aLonePlaneLosesItsHazeAndAThinSpecimenNothing() {
        Shape plane = new Shape(96, 96, 1);
        DoubleUnaryOperator beam = defocus -> 1.2 * Math.hypot(1, defocus);
        Grid psf = Grid.of(
                new Shape(61, 61, 21),
                (x, y, z) -> Spots.bell(x - 30, beam.applyAsDouble(z - 10))
                        * Spots.bell(y - 30, beam.applyAsDouble(z - 10)));
        Spots sharp = Spots.random(plane, 25, 20_000, 1);
        Grid inFocus = Grid.of(plane, (x, y, z) -> sharp.at(x, y, 0, Math.hypot(1, 1.2), 0));
        Grid hazy = inFocus;
        for (int defocus = 3; defocus <= 8; defocus++) {
            Spots layer = Spots.random(plane, 12, 80_000, defocus);
            double sigma = beam.applyAsDouble(defocus);
            hazy = hazy.plus(1, Grid.of(plane, (x, y, z) -> layer.at(x, y, 0, sigma, 0)));
        }
        Grid truth = Grid.of(plane, (x, y, z) -> sharp.at(x, y, 0, 1, 0));
        Grid image = Spots.counted(hazy);

        Grid thick = Runs.restore(camera().voxelSize(100, 100, 300).thickness(5000), image, psf);
        assertThat(Spots.shapeError(thick, truth))
                .isLessThan(0.65 * Spots.shapeError(Runs.restore(camera(), image, psf), truth));

        Grid thin = Runs.restore(camera().voxelSize(100, 100, 300).thickness(300), Spots.counted(inFocus), psf);
        assertThat(Spots.shapeError(thin, truth))
                .isLessThan(1.02
                        * Spots.shapeError(
                                Runs.restore(camera().prior(Prior.ADAPTIVE), Spots.counted(inFocus), psf), truth));
        assertThat(thin.sum()).isCloseTo(truth.sum(), withinPercentage(3));
    }

    @Test
    void aSkewedStackComesOutBetterThanIfDeskewedFirstUnderAPsfOfEitherGeometry() {
        double shear = 3 * Math.cos(Math.toRadians(31.8));
        Shape shape = new Shape(56, 48, 24);
        Shape upright = new Shape(56 + (int) Math.ceil(23 * shear), 48, 24);
        Spots spots = Spots.random(upright, 150, 10_000, 1);
        Grid raw = Spots.counted(
                Grid.of(shape, (x, y, z) -> spots.at(x + shear * z, y, z, Math.hypot(0.7, 1), Math.hypot(0.9, 1.6))));
        Grid deskewed = Grid.of(upright, (x, y, z) -> Widths.valueAt(raw, x - shear * z, y, z));
        Grid truth = Grid.of(
                upright, (x, y, z) -> Math.abs(x - shear * z - 27.5) < 26 ? spots.at(x, y, z, 0.7, 0.9) : Double.NaN);
        Grid psf = gaussian(new Shape(11, 11, 13), 1, 1.6, 0);
        double first = Spots.shapeError(Runs.restore(camera().voxelSize(100, 100, 158), deskewed, psf), truth);

        Deconvolution.Builder settings =
                camera().voxelSize(100, 100, 300).skew(31.8, 0).deskew(true);
        Restoration direct = Runs.run(settings, raw, psf);
        Restoration leaning = Runs.run(settings, raw, gaussian(new Shape(41, 11, 13), 1, 1.6, shear));

        assertThat(direct.warnings()).isEmpty();
        assertThat(Spots.shapeError(Runs.result(direct), truth)).isLessThan(0.9 * first);
        assertThat(leaning.notes()).contains("The PSF is skewed like the stack.");
        assertThat(Grids.relativeError(Runs.result(leaning), Runs.result(direct)))
                .isLessThan(0.06);

        settings.weight(0.01).iterations(1).skew(-31.8, 1);
        assertThat(Runs.run(settings, raw, psf).reasons())
                .anyMatch(reason -> reason.contains("They suit skew 31.8 and skew-axis x"));
        assertThatThrownBy(() -> Runs.run(settings.skew(-31.8, 0), raw, gaussian(new Shape(41, 11, 13), 1, 1.6, shear)))
                .hasMessageContaining("Change the sign of skew");
    }

    @Test
    void spotsAtHalfOfNyquistAreBetterUpsampledThanInterpolated() {
        Shape fine = new Shape(128, 128, 1);
        Spots spots = Spots.random(fine, 60, 60_000, 1);
        // The Airy pattern of NA 0.5 at 520 nm, on samples that lie 260 nm apart.
        List<Spots.Spot> all = spots.all();
        Grid light = Grid.of(
                fine,
                (x, y, z) -> all.stream()
                        .filter(spot -> Math.hypot(x - spot.x(), y - spot.y()) < 24)
                        .mapToDouble(spot -> {
                            double v = Math.PI / 2 * Math.hypot(x - spot.x(), y - spot.y());
                            return spot.flux() * Math.pow(2 * BesselJ.value(1, v) / v, 2) / 20;
                        })
                        .sum());
        Img<FloatType> image = Images.toImage(Spots.counted(Grid.of(
                new Shape(64, 64, 1),
                (x, y, z) -> light.crop(new int[] {2 * x, 2 * y, 0}, new Shape(2, 2, 1))
                        .sum())));
        Grid truth = Grid.of(fine, (x, y, z) -> spots.at(x, y, 0, 0.6, 0));
        TheoreticalPsf optics = TheoreticalPsf.builder()
                .na(0.5)
                .immersion(1)
                .wavelength(520)
                .pixel(520)
                .build();

        Grid coarse = Runs.result(camera().build().restore(image, optics, QUIET));
        Grid finer = Runs.result(camera().upsample(2, 2, 2).build().restore(image, optics, QUIET));

        Grid interpolated = Grid.of(
                fine,
                (x, y, z) -> Widths.valueAt(
                        coarse, Math.min(63, Math.abs(x - 0.5) / 2), Math.min(63, Math.abs(y - 0.5) / 2), 0));
        assertThat(Spots.shapeError(finer, truth)).isLessThan(0.7 * Spots.shapeError(interpolated, truth));
        // The prior takes some light from sparse spots, so the scale shows without it.
        Grid free =
                Runs.result(camera().upsample(2, 2, 2).prior(Prior.NONE).build().restore(image, optics, QUIET));
        assertThat(free.mean()).isCloseTo(4 * light.mean(), withinPercentage(3));
        assertThat(finer.mean()).isBetween(coarse.mean(), free.mean());
    }

    @Test
    void aShiftOfAFractionOfAVoxelIsMeasuredAndRemoved() {
        Shape shape = new Shape(64, 64, 28);
        double[] shift = {0.37, -0.62, 0.45};
        Spots beads = new Spots(IntStream.range(0, 4)
                .mapToObj(i -> new Spots.Spot(16.2 + 31.3 * (i % 2), 15.9 + 32.4 * (i / 2), 13.1 + 0.3 * i, 40_000))
                .toList());
        Grid first = Spots.counted(Grid.of(shape, (x, y, z) -> beads.at(x, y, z, 1.2, 1.4)));
        Grid second = Spots.counted(
                Grid.of(shape, (x, y, z) -> beads.at(x - shift[0], y - shift[1], z - shift[2], 1.45, 1.7)));
        PsfMeasurement measurement =
                PsfMeasurement.builder().voxelSize(80, 80, 200).build();
        MeasuredPsf reference = measurement.measure(Images.toImage(first));
        MeasuredPsf other = measurement.measure(Images.toImage(second));

        Deconvolution.Builder settings = camera().voxelSize(80, 80, 200)
                .shift(other.shiftFrom(reference, 0), other.shiftFrom(reference, 1), other.shiftFrom(reference, 2));
        Grid bead = Runs.restore(settings, second, Images.toGrid(other.image()))
                .crop(new int[] {11, 11, 7}, new Shape(11, 11, 13));

        for (int axis = 0; axis < Shape.AXES; axis++) {
            assertThat(other.shiftFrom(reference, axis) / (axis < 2 ? 80 : 200)).isCloseTo(shift[axis], within(0.05));
            assertThat(Spots.centre(bead, axis)).isCloseTo(new double[] {5.2, 4.9, 6.1}[axis], within(0.1));
        }
        MeasuredPsf elsewhere = measurement.measure(Images.toImage(
                Spots.counted(Grid.of(shape, (x, y, z) -> beads.at(x + 16, y + 16, z, 1.2, 1.4)))));
        assertThatThrownBy(() -> elsewhere.shiftFrom(reference, 0)).hasMessageContaining("the same beads");
    }

    @Test
    void anEstimateOfThePsfRefusesALayoutByName() {
        Deconvolution settings = camera().upsample(2, 2, 1).build();
        assertThatThrownBy(() -> BlindDeconvolution.builder(settings)
                        .build()
                        .restore(Images.toImage(Runs.cells().image()), Images.toImage(Runs.PSF)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("upsample cannot be used");
    }
}
