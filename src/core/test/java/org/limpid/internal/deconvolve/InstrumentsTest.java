package org.limpid.internal.deconvolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.operator.Differences;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.operator.TwoScaleBlur;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Phantom;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.PsfModel;
import org.limpid.restore.internal.Access;
import org.limpid.testing.Grids;
import org.limpid.testing.PlainBlur;
import org.limpid.testing.Spots;

/** The operators of the layouts, against their adjoints and against sums that are written out. */
class InstrumentsTest {
    private static final Workers WORKERS = new Workers(2);

    private static Instrument instrument(Deconvolution.Builder settings, Shape image, Kernels psfs) {
        return new Instruments(
                        Access.inside(settings.voxelSize(100, 100, 300).build(), Settings.class),
                        image,
                        Remarks.unheard())
                .given(psfs)
                .preparedFor(image, false, Remarks.unheard());
    }

    private static Grid applied(FieldOperator operator, Grid x) {
        Grid out = Grid.filled(operator.range(), Float.NaN);
        operator.apply(x, out);
        return out;
    }

    private static void assertAdjoint(FieldOperator operator) {
        Grid x = Grids.random(operator.domain(), -1, 1, 1);
        Grid y = Grids.random(operator.range(), -1, 1, 2);
        Grid back = Grid.filled(operator.domain(), Float.NaN);
        operator.applyAdjoint(y, back);
        Grid forth = applied(operator, x);
        assertThat(Grids.dot(x, back))
                .isCloseTo(Grids.dot(forth, y), within(1e-5 * Math.sqrt(Grids.dot(forth, forth) * Grids.dot(y, y))));
    }

    private static Kernels series(Shape size, Double... slices) {
        return new Kernels(
                IntStream.range(0, slices.length)
                        .mapToObj(k -> Grids.randomPsf(size, k))
                        .toList(),
                List.of(slices));
    }

    static Stream<Named<Deconvolution.Builder>> layouts() {
        return Stream.of(
                Named.of("skew", Deconvolution.builder().skew(31.8, 0)),
                Named.of("deskew", Deconvolution.builder().skew(31.8, 0).deskew(true)),
                Named.of("deskew along y", Deconvolution.builder().skew(-40, 1).deskew(true)),
                Named.of("upsample", Deconvolution.builder().upsample(2, 3, 2)),
                Named.of("shift", Deconvolution.builder().shift(30, -140, 100)),
                Named.of(
                        "all",
                        Deconvolution.builder()
                                .skew(30, 1)
                                .deskew(true)
                                .upsample(2, 2, 3)
                                .shift(10, 20, -30)));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void theAdjointIsExactInATileAndOnBinnedPixels(Deconvolution.Builder settings) {
        Instrument instrument =
                instrument(settings, new Shape(30, 24, 16), Kernels.of(Grids.gaussian(new Shape(7, 7, 5), 1.2)));
        Region tile = new Region(0, 0, 3, new Shape(13, 11, 6));
        assertAdjoint(instrument.gradedOperator(tile, WORKERS));
        assertAdjoint(instrument.operator(tile, Boundary.REFLEXIVE, WORKERS));
        assertAdjoint(instrument.binned().gradedOperator(tile, WORKERS));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aLonePlaneHasAnExactAdjoint(int factor) {
        Shape plane = new Shape(21, 18, 1);
        FieldOperator operator = instrument(
                        Deconvolution.builder().thickness(6300).upsample(factor, factor, factor),
                        plane,
                        Kernels.of(Grids.gaussian(new Shape(9, 9, 21), 1.2)))
                .gradedOperator(Region.whole(plane), WORKERS);
        assertThat(operator.domain().nz()).isEqualTo(3);
        assertThat(operator.field()).isEqualTo(new Shape(21 * factor, 18 * factor, 1));
        assertAdjoint(operator);
    }

    @ParameterizedTest
    @CsvSource({"5x4x7, 0, 12", "3x3x4, 6, 5", "3x5x21, 2, 3", "3x3x3, 11, 1"})
    void eachPointSpreadsByTheBlendForItsOwnSlice(String size, int first, int slices) {
        Kernels psfs = series(Grids.shape(size), -1.5, 3.2, 4.0, 9.5);
        Shape taps = psfs.shape();
        Region tile = new Region(0, 0, first, new Shape(9, 8, slices));
        FieldOperator operator = new Convolution(psfs, null, 0).operator(tile, Boundary.UNKNOWN, WORKERS);
        Grid x = Grids.random(operator.domain(), 0, 1, 3);

        double[] knots = {-99, -1.5, 3.2, 4, 9.5, 99};
        Grid expected = new Grid(tile.size());
        for (int k = 0; k < 4; k++) {
            int own = k;
            UnivariateFunction share = new LinearInterpolator()
                    .interpolate(
                            knots,
                            IntStream.of(0, 0, 1, 2, 3, 3)
                                    .mapToDouble(i -> i == own ? 1 : 0)
                                    .toArray());
            Grid part = Grid.of(
                    x.shape(), (i, j, z) -> x.get(i, j, z) * share.value(first + z - (taps.nz() - 1 - taps.nz() / 2)));
            expected = expected.plus(1, new PlainBlur(tile.size(), psfs.grids().get(k), Extension.UNKNOWN).apply(part));
        }
        Grids.assertClose(applied(operator, x), expected, 1e-5);
        assertAdjoint(operator);
    }

    @Test
    void aPsfThatChangesWithDepthIsTheSameOnTwoScales() {
        Shape image = new Shape(64, 64, 24);
        OpticsSettings optics = new OpticsSettings(
                PsfModel.AUTO,
                Map.of(
                        OpticalParameter.NA,
                        1.3,
                        OpticalParameter.IMMERSION,
                        1.518,
                        OpticalParameter.WAVELENGTH,
                        520.0,
                        OpticalParameter.PIXEL,
                        90.0,
                        OpticalParameter.STEP,
                        300.0,
                        OpticalParameter.FIRST_DEPTH,
                        -7000.0),
                true);
        Instrument instrument = new Instruments(new Settings.Builder().build(), image, Remarks.unheard())
                .computed(optics, Optional.empty());
        assertThat(instrument.kernels().count()).isGreaterThan(2);
        Region tile = new Region(0, 0, 5, new Shape(64, 64, 16));
        FieldOperator graded = instrument.gradedOperator(tile, WORKERS);
        FieldOperator plain = instrument.operator(tile, Boundary.UNKNOWN, WORKERS);
        assertThat(graded).isInstanceOf(TwoScaleBlur.class);
        assertAdjoint(graded);
        Grid x = Phantom.CELLS.draw(graded.domain(), 3, 1);
        assertThat(Grids.relativeError(
                        applied(graded, x), applied(plain, graded.nodes().carry(x, plain.nodes(), WORKERS))))
                .isLessThan(0.005);
    }

    /** A spot between the samples, so that every half voxel shows. */
    @ParameterizedTest
    @CsvSource({
        "0, 0, 1, false",
        "0, 0, 2, false",
        "0, 0, 3, false",
        "40, 0, 1, false",
        "40, 0, 1, true",
        "-35, 1, 2, true"
    })
    void aGaussianSpotIsImagedWhereTheGeometryPutsIt(double degrees, int axis, int factor, boolean deskew) {
        Shape image = new Shape(40, 40, 14);
        double shear = degrees == 0 ? 0 : Math.signum(degrees) * 3 * Math.cos(Math.toRadians(degrees));
        double depth = degrees == 0 ? 300 : 300 * Math.sin(Math.toRadians(Math.abs(degrees)));
        Grid psf = Grid.of(
                new Shape(17, 17, 15),
                (x, y, z) -> Spots.bell(x - 8, 1.6) * Spots.bell(y - 8, 1.6) * Spots.bell(z - 7, 1.5));
        FieldOperator operator = instrument(
                        Deconvolution.builder()
                                .skew(degrees, axis)
                                .deskew(deskew)
                                .upsample(factor, factor, factor)
                                .shift(30, -60, 0.4 * depth),
                        image,
                        Kernels.of(psf))
                .operator(Region.whole(image), Boundary.UNKNOWN, WORKERS);
        double alongX = axis == 0 ? shear : 0;
        double alongY = axis == 1 ? shear : 0;
        Spots spot = new Spots(List.of(new Spots.Spot(19.3 + 6 * alongX, 20.6 + 6 * alongY, 6.2, 1)));

        Grid specimen = Grid.of(operator.domain(), (i, j, k) -> {
            int slice = k - operator.margin(2);
            double z = (slice + 0.5) / factor - 0.5;
            double rounding = deskew ? (Math.round(shear * slice) - shear * slice) / factor : 0;
            return spot.at(
                    (i - operator.margin(0) + 0.5) / factor - 0.5 + alongX * z + (1 - axis) * rounding,
                    (j - operator.margin(1) + 0.5) / factor - 0.5 + alongY * z + axis * rounding,
                    z,
                    1.2,
                    1);
        });
        Grid expected = Grid.of(
                image,
                (x, y, z) -> spot.at(x + alongX * z - 0.3, y + alongY * z + 0.6, z - 0.4, 2, Math.hypot(1, 1.5)));
        assertThat(Grids.relativeError(applied(operator, specimen), expected)).isLessThan(0.025);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aPriorSeesNoChangeAlongTheOpticalAxisOfASkewedStack(int axis) {
        Shape image = new Shape(30, 30, 6);
        FieldOperator operator = instrument(
                        Deconvolution.builder().skew(40, axis).deskew(true),
                        image,
                        Kernels.of(Grids.gaussian(new Shape(3, 3, 3), 1)))
                .operator(Region.whole(image), Boundary.UNKNOWN, WORKERS);
        double shear = 3 * Math.cos(Math.toRadians(40));
        Grid columns = Grid.of(
                operator.domain(),
                (x, y, z) ->
                        Math.sin((double) (axis == 0 ? x : y) + Math.round(shear * (z - 1))) + (axis == 0 ? y : x));
        Differences differences = operator.differences(Differences.cube(), Shape.ONE);
        Grid x = Grids.random(operator.domain(), 0, 1, 1);
        Grid steps = new Grid(x.shape());
        Grid level = new Grid(x.shape());
        Grid back = new Grid(x.shape());
        for (int r = 0; r < x.shape().rows(); r++) {
            differences.apply(columns, r, 2, level.row(r));
            differences.apply(x, r, 2, steps.row(r));
        }
        for (int r = 0; r < x.shape().rows(); r++) {
            differences.addAdjoint(
                    steps, r, 2, 1, back.row(r), new float[x.shape().nx()]);
        }
        assertThat(Grids.dot(level, level)).isZero();
        assertThat(Grids.dot(x, back))
                .isCloseTo(Grids.dot(steps, steps), withinPercentage(0.01))
                .isPositive();
    }
}
