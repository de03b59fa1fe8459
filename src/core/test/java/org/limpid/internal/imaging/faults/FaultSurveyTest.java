package org.limpid.internal.imaging.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Whittaker;
import org.limpid.internal.imaging.Correction;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Phantom;
import org.limpid.testing.Grids;

/** Each fault, in several forms, against the same exposure without it. */
class FaultSurveyTest {
    private static final Exposure PLANE = Exposure.plane(200, 1);
    private static final Exposure SECTIONS = Exposure.sections(200, 1);
    private static final Exposure WIDEFIELD = Exposure.widefield(1);

    @ParameterizedTest
    @EnumSource(Fixture.class)
    void aFaultGetsOneNoteAndIsRepairedAlikeInAnyRegion(Fixture fault) {
        Exposure spoiled = fault.spoil.apply(fault.intact.apply(1), 1L);
        Remarks remarks = Remarks.unheard();
        Faults faults = spoiled.faults(true).told(remarks);
        assertThat(Remark.texts(remarks.all(), false))
                .singleElement()
                .asString()
                .contains(fault.note);
        assertThat(Remark.texts(remarks.all(), true)).isEmpty();
        Region part = new Region(5, 7, spoiled.image().shape().nz() / 2, new Shape(31, 22, 1));
        Volume volume = spoiled.volume();
        Grid whole = volume.with(faults).observe(remarks).pixels();
        assertThat(Grids.values(
                        volume.with(shipped(faults)).observe(part, remarks).pixels()))
                .containsExactly(Grids.values(whole.crop(part.corner(), part.size())));
    }

    private static Correction shipped(Correction correction) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(correction);
            out.flush();
            return (Correction) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }

    /** Asserts that just the pixels that a fault changes are left out, but for a few that merely have the fill's value. */
    private static void assertLeftOut(Exposure intact, Exposure.Spoiler fault, double spare) {
        double[] repaired = Grids.values(intact.spoiled(fault).repaired());
        double[] marks = Grids.values(intact.spoiled((v, x, y, z) -> fault.at(Double.NEGATIVE_INFINITY, x, y, z))
                .image());
        List<String> notes = intact.spoiled(fault).notes(true);
        double[] own = Grids.values(intact.image());
        assertThat(IntStream.range(0, own.length)
                        .filter(i -> Double.isFinite(marks[i]) && !Double.isNaN(repaired[i]))
                        .count())
                .as("missed: %s", notes)
                .isZero();
        assertThat((double) IntStream.range(0, own.length)
                        .filter(i -> !Double.isFinite(marks[i]) && repaired[i] != own[i])
                        .count())
                .as("changed without need: %s", notes)
                .isLessThanOrEqualTo(spare * own.length);
    }

    @Test
    void pixelsThatWereNeverMeasuredAreLeftOut() {
        assertLeftOut(SECTIONS, (v, x, y, z) -> z > 11 || (z == 11 && y > 20) ? 0 : v, 0);
        assertLeftOut(SECTIONS, (v, x, y, z) -> z == 7 ? 4095 : v, 0);
        assertLeftOut(SECTIONS, (v, x, y, z) -> x == 30 || y == 9 ? 0 : v, 0);
        assertLeftOut(PLANE, (v, x, y, z) -> Math.abs(x - 80) + Math.abs(y - 64) > 90 ? 0 : v, 0);
        assertLeftOut(PLANE, (v, x, y, z) -> x + y < 70 ? Exposure.OFFSET : v, 0.001);
        assertLeftOut(PLANE, (v, x, y, z) -> x > 40 && x < 90 && y > 30 && y < 80 ? 150 : v, 0.005);
        Exposure counts = Exposure.of(Phantom.CELLS, "72x64x20", Exposure.SHEET, 10, Exposure.COUNTER, 1);
        assertLeftOut(counts, (v, x, y, z) -> z == 12 ? 0 : v, 0);
    }

    @Test
    void outliersAreLeftOut() {
        assertLeftOut(PLANE, (v, x, y, z) -> x == 50 && y == 60 ? 0xFFFFFFFFL : v, 0);
        assertLeftOut(PLANE, (v, x, y, z) -> x + y == 0 || (x == 159 && y == 40) ? 0xFFFFFFFFL : v, 0);
        assertLeftOut(PLANE, (v, x, y, z) -> x / 2 == 20 && y / 2 == 30 ? 3000 : v, 0);
        assertLeftOut(SECTIONS, (v, x, y, z) -> z == 4 && x == y && x > 20 && x < 30 ? 5000 : v, 0);
        Exposure counts = Exposure.of(Phantom.SPOTS, "160x128", Exposure.FLAT, 10, Exposure.COUNTER, 1);
        assertLeftOut(counts, (v, x, y, z) -> x % 50 == 8 && y % 40 == 7 ? 200 : v, 0);
        assertThat(PLANE.spoiled((v, x, y, z) -> x % 50 == 8 && y % 40 == 6 ? v + 2000 : v)
                        .notes(false))
                .containsExactly("Left out as too sharp to be real: 16 hot pixels or outliers.");
    }

    @Test
    void aColumnThatSeesNoLightIsLeftOut() {
        double[] noise = Exposure.gaussians(64 * 24, 3, 1);
        assertLeftOut(WIDEFIELD, (v, x, y, z) -> x == 20 ? Exposure.OFFSET + noise[y + 64 * z] : v, 0);
    }

    /** Asserts that so small a share of the fault is left. */
    private static void assertMended(Exposure intact, Exposure spoiled, double share) {
        assertThat(Exposure.distance(spoiled.repaired(), intact.image()))
                .as("%s", spoiled.notes(true))
                .isLessThan(share * Exposure.distance(spoiled.image(), intact.image()));
    }

    @Test
    void ripplesOfOtherFormsAreSubtracted() {
        Exposure dim = Exposure.plane(40, 2);
        double[] phases = Exposure.gaussians(128, 10, 1);
        assertMended(dim, dim.spoiled((v, x, y, z) -> v + 8 * Math.sin(x * 1.3 + phases[y])), 0.4);
        assertMended(
                dim, dim.spoiled((v, x, y, z) -> v + 6 * Math.sin(x * 0.9) + 5 * Math.sin(2.2 * x - 0.4 * y)), 0.3);
        assertMended(dim, dim.spoiled((v, x, y, z) -> v + 8 * Math.sin(y * 0.83)), 0.3);
        assertMended(dim, dim.spoiled((v, x, y, z) -> v + (x % 2 == 0 ? 4 : -4)), 0.3);
        assertMended(dim, dim.spoiled((v, x, y, z) -> v + (y % 2 == 0 ? 4 : -4)), 0.3);
        assertMended(SECTIONS, SECTIONS.spoiled((v, x, y, z) -> v + 10 * Math.sin(x * 1.1 + 2 * y + phases[z])), 0.3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.6, -1, 5.4})
    void aShiftIsMeasuredToATenthOfAPixel(double shift) {
        Grid scene = Phantom.FIBRES.draw(new Shape(176, 144, 1), 1, 3);
        Grid[] halves = DoubleStream.of(-shift / 2, shift / 2)
                .mapToObj(move -> Grid.of(
                        new Shape(17, 17, 1),
                        (x, y, z) -> Math.exp(-(Math.pow(x - 8 - move, 2) + Math.pow(y - 8, 2)) / 4)))
                .map(psf -> Exposure.of(scene, psf, 200, Exposure.CAMERA, 1).image())
                .toArray(Grid[]::new);
        Faults faults =
                PLANE.spoiled((v, x, y, z) -> halves[y % 2].get(x, y, z)).faults(true);
        assertThat(faults.all(ScanShift.class).findAny().orElseThrow().shift()).isCloseTo(shift, within(0.1));
    }

    @Test
    void theFactorsOfTheSlicesAreFound() {
        assertMended(WIDEFIELD, WIDEFIELD.under(z -> z == 0 ? 0.93 : 1.003), 0.3);
        assertMended(WIDEFIELD, WIDEFIELD.under(z -> z < 12 ? 1.05 : 0.95), 0.3);
        double[] lamp = Exposure.gaussians(20, 0.08, 2);
        Exposure flickering = SECTIONS.under(z -> 1 + lamp[z] - Series.mean(lamp));
        // Only the fast part can be told from the specimen.
        assertThat(roughness(flickering.repaired())).isLessThan(0.1 * roughness(flickering.image()));
        assertThat(flickering.notes(false)).singleElement().asString().contains("flickers");
        // A gap costs a third of the evidence, of which the dim stack has none to spare.
        Exposure bright = Exposure.sections(2000, 1).under(z -> 1 + lamp[z] - Series.mean(lamp));
        assertThat(bright.spoiled((v, x, y, z) -> z == 15 ? 0 : v).notes(true)).hasSize(2);
    }

    @Test
    void saturatedPixelsKeepTheirLevelThroughARepair() {
        Exposure clipped = Fixture.FLICKER.spoil.apply(WIDEFIELD, 1L).spoiled((v, x, y, z) -> Math.min(v, 1023));
        assertThat(clipped.notes(true)).anyMatch(note -> note.contains("flickers"));
        Grid repaired = clipped.repaired();
        assertThat(repaired.max()).isEqualTo(1023);
        assertThat(repaired.countFrom(1023))
                .isGreaterThanOrEqualTo(clipped.image().countFrom(1023));
    }

    @Test
    void theSmootherAgreesWithAKnownSplit() {
        double[] white = Exposure.gaussians(400, 1, 5);
        double[] profile = IntStream.range(0, 400)
                .mapToDouble(i -> i == 77 ? Double.NaN : white[i] + 50 * Math.sin(i / 40.0))
                .toArray();
        double[] found = Whittaker.whitePart(
                profile, DoubleStream.generate(() -> 1).limit(400).toArray());
        assertThat(Series.meanSquare(Grids.combine(found, -1, white))).isLessThan(0.06);
    }

    /** Of the slices' means, beside those of the intact sections. */
    private static double roughness(Grid stack) {
        Grid change = stack.plus(-1, SECTIONS.image());
        double[] means = IntStream.range(0, change.shape().nz())
                .mapToDouble(z -> Grids.slice(change, z).mean())
                .toArray();
        return Series.meanSquare(Series.differences(means, 4));
    }
}
