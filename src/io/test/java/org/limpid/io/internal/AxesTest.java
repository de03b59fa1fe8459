package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.restore.BadInputException;

/** What is assumed where a file names no axes, and what the option axes makes of it. */
class AxesTest {
    @TempDir
    Path folder;

    private final Heard heard = new Heard();

    private Path twelve(String description) {
        return Heard.pages(folder.resolve("a.tif"), 0, 12, description);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TYX      | 2x2, 12 time points               | 0 | 0 | 7 | 7
            xyc      | 2x2, 12 channels                  | 7 | 0 | 0 | 7
            ZC2YX    | 2x2x6, 2 channels                 | 1 | 2 | 0 | 5
            C2ZYX    | 2x2x6, 2 channels                 | 1 | 2 | 0 | 8
            XYZ6C    | 2x2x6, 2 channels                 | 1 | 2 | 0 | 8
            TZ3C2YX  | 2x2x3, 2 channels, 2 time points  | 1 | 1 | 1 | 9
            Z3T2C2YX | 2x2x3, 2 channels, 2 time points  | 1 | 2 | 0 | 9
            """)
    void theOptionSortsThePlanes(String axes, String expected, int channel, int slice, int frame, float page) {
        Hyperstack fromFile = heard.open(twelve(null), 0, axes);
        Hyperstack open =
                new Hyperstack(ImageFiles.rearranged(ImageFiles.read(twelve(null)), new ReadOptions(0, axes)));
        for (Hyperstack image : List.of(fromFile, open)) {
            assertThat(image.describe()).isEqualTo(expected);
            assertThat(Heard.at(image, channel, slice, frame)).isEqualTo(page);
        }
        assertThat(heard.remarks).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "ZCYX, give the sizes of all but one",
        "Z5CYX, do not divide",
        "YX, do not divide",
        "ZZYX, axes must be",
        "Z0YX, axes must be",
        "time, axes must be"
    })
    void refusesAxesThatDoNotFit(String axes, String cause) {
        assertThatThrownBy(() -> heard.open(twelve(null), 0, axes))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void saysWhatItAssumed() {
        heard.open(twelve(null));
        heard.open(twelve("ImageJ=1.54\nimages=12\n"));
        assertThat(heard.remarks).hasSize(2).allMatch(note -> note.contains("taken as 12 slices (Z12YX)"));

        Path shaped = twelve("{\"shape\": [2, 6, 2, 2]}");
        assertThat(Heard.at(heard.open(shaped), 1, 2, 0)).isEqualTo(8);
        assertThat(heard.remarks).last().asString().contains("2 channels of 6 slices");
        assertThat(heard.open(shaped, 0, "ZTYX").describe()).isEqualTo("2x2x2, 6 time points");
    }

    @Test
    void readsAFolderInNaturalOrder() throws IOException {
        for (int z : new int[] {10, 9, 11, 8}) {
            Heard.pages(folder.resolve("cell z" + z + ".TIF"), z, 1, null);
        }
        Files.writeString(folder.resolve("._cell z8.TIF"), "from macOS");
        Files.writeString(folder.resolve("notes.txt"), "no image");
        Hyperstack image = heard.open(folder);
        assertThat(IntStream.range(0, 4).mapToObj(z -> Heard.at(image, 0, z, 0)))
                .containsExactly(8f, 9f, 10f, 11f);
        assertThat(image.label(2)).isEqualTo("cell z10.TIF");
        assertThat(heard.remarks).singleElement().asString().contains("taken as 4 slices");

        Files.delete(folder.resolve("cell z10.TIF"));
        heard.open(folder);
        assertThat(heard.remarks)
                .last()
                .asString()
                .contains("Warning", "lack a file between cell z9.TIF and cell z11.TIF");

        Heard.pages(folder.resolve("cell z10.TIF"), 0, 2, null);
        assertThatThrownBy(() -> heard.open(folder)).hasMessageContaining("cell z10.TIF has 2x2x2 pixels");
        Heard.pages(folder.resolve("psf.tif"), 0, 1, null);
        assertThatThrownBy(() -> heard.open(folder)).hasMessageContaining("differ in more than their numbers");
    }

    @ParameterizedTest
    @CsvSource({
        "z0.25 z0.5, true",
        "z2 z02 z3, true",
        "z0_c0 z0_c1 z1_c0 z1_c1, true",
        "v1.5_z1 v1.5_z2, false",
        "1 2 3, false",
        "2.1_7 2.1_8, false"
    })
    void warnsOfNamesThatDoNotCountUp(String names, boolean odd) {
        Arrays.stream(names.split(" ")).forEach(name -> Heard.pages(folder.resolve(name + ".tif"), 0, 1, null));
        heard.open(folder);
        assertThat(heard.remarks.stream().anyMatch(remark -> remark.startsWith("Warning")))
                .isEqualTo(odd);
    }

    @Test
    void refusesPagesThatAreNotPlanes() {
        assertThatThrownBy(() -> heard.open(twelve("{\"shape\": [3, 4, 2, 2], \"axes\": \"ZYXC\"}")))
                .hasMessageContaining("Save it with Y and X last");
        assertThatThrownBy(
                        () -> heard.open(
                                twelve(
                                        "<OME ><Image><Pixels DimensionOrder=\"XYZCT\" SizeX=\"4\" SizeY=\"2\" SizeZ=\"12\"/></Image></OME>")))
                .hasMessageContaining("declares planes of 4x2");
    }

    @Test
    void findsTheIntervalInThePlanesAndTellsOfFurtherPages() {
        Hyperstack image = heard.open(twelve("""
                <OME ><Image><Pixels DimensionOrder="XYZCT" SizeT="3"><Plane TheT="0" DeltaT="1"/><Plane TheT="2" DeltaT="6"/></Pixels></Image></OME>"""));
        assertThat(image.image().getCalibration().frameInterval).isEqualTo(2.5);
        assertThat(heard.remarks).singleElement().asString().contains("has 12 pages, but its OME-XML declares only 3");
    }

    @Test
    void aFolderOfStacksIsASeries() {
        for (int t = 0; t < 2; t++) {
            Heard.pages(folder.resolve("t" + t + ".tif"), 10 * t, 3, "ImageJ=1.54\nimages=3\nslices=3\n");
        }
        Hyperstack image = heard.open(folder);
        assertThat(image.describe()).isEqualTo("2x2x3, 2 time points");
        assertThat(Heard.at(image, 0, 2, 1)).isEqualTo(12);
    }
}
