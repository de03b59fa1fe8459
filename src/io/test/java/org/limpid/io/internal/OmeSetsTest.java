package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;

/** OME-TIFF over several files. */
class OmeSetsTest {
    @TempDir
    Path folder;

    private final Heard heard = new Heard();

    /** Two channels, each of three slices in a file of its own. */
    private static String xml(String uuid, String secondName) {
        return """
                <OME UUID="%s"><Image><Pixels DimensionOrder="XYZCT" SizeZ="3" SizeC="2" SizeT="1" PhysicalSizeX="0.1" PhysicalSizeY="0.1">
                <TiffData FirstC="1"><UUID FileName="%s">urn:b</UUID></TiffData>
                <TiffData IFD="0" PlaneCount="3"><UUID FileName="a.ome.tif">urn:a</UUID></TiffData>
                </Pixels></Image></OME>""".formatted(uuid, secondName);
    }

    private static String link(String uuid) {
        return "<OME UUID=\"" + uuid + "\"><BinaryOnly MetadataFile=\"set.companion.ome\" UUID=\"urn:m\"/></OME>";
    }

    private void assertIsTheSet(Path file) {
        Hyperstack image = heard.open(file);
        assertThat(image.describe()).isEqualTo("2x2x3, 2 channels");
        assertThat(List.of(Heard.at(image, 0, 1, 0), Heard.at(image, 1, 2, 0))).containsExactly(11f, 22f);
        assertThat(image.voxel().orElseThrow().hasDepth()).isFalse();
    }

    @Test
    void opensFromAnyOfItsFilesUnderAnyNames() throws IOException {
        Path a = Heard.pages(folder.resolve("a.ome.tif"), 10, 3, xml("urn:a", "b.ome.tif"));
        Path b = Heard.pages(folder.resolve("b.ome.tif"), 20, 3, xml("urn:b", "b.ome.tif"));
        List.of(a, b, folder).forEach(this::assertIsTheSet);
        assertThat(ImageFiles.parts(a)).containsExactlyInAnyOrder(a, b);

        Path renamed = Files.move(b, folder.resolve("green.tif"));
        List.of(a, renamed).forEach(this::assertIsTheSet);

        Heard.pages(b, 90, 3, xml("urn:other", "b.ome.tif"));
        assertIsTheSet(a);
        assertThat(ImageFiles.parts(a)).containsExactlyInAnyOrder(a, renamed);

        Files.delete(renamed);
        assertThatThrownBy(() -> heard.open(a)).hasMessageContaining("b.ome.tif belongs to another set");
        Files.delete(b);
        assertThatThrownBy(() -> heard.open(a)).hasMessageContaining("b.ome.tif is missing from its folder");
    }

    @Test
    void opensThroughACompanionFile() throws IOException {
        Path companion = Files.writeString(folder.resolve("set.companion.ome"), xml("urn:m", "b.ome.tif"));
        Heard.pages(folder.resolve("a.ome.tif"), 10, 3, link("urn:a"));
        Path b = Heard.pages(folder.resolve("b.ome.tif"), 20, 3, link("urn:b"));
        List.of(companion, b).forEach(this::assertIsTheSet);

        Files.write(b, Arrays.copyOf(Files.readAllBytes(b), (int) Files.size(b) - 20));
        assertThatThrownBy(() -> heard.open(companion)).hasMessageContaining("in its file b.ome.tif, it is truncated");
    }

    @Test
    void refusesASetThatLacksPlanes() {
        Path a = Heard.pages(folder.resolve("a.ome.tif"), 10, 3, xml("urn:a", "b.ome.tif"));
        Heard.pages(folder.resolve("b.ome.tif"), 20, 2, xml("urn:b", "b.ome.tif"));
        assertThatThrownBy(() -> heard.open(a)).hasMessageContaining("holds 5 of the 6 planes");
    }

    @Test
    void readsNothingOutsideItsFolder() throws IOException {
        Path outside = Heard.pages(folder.resolve("b.ome.tif"), 20, 3, xml("urn:b", "b.ome.tif"));
        Path inner = Files.createDirectory(folder.resolve("inner")).resolve("a.ome.tif");
        for (String name : List.of("../b.ome.tif", outside.toString(), "..\\b.ome.tif")) {
            Heard.pages(inner, 10, 3, xml("urn:a", name));
            assertThatThrownBy(() -> heard.open(inner)).hasMessageContaining("only files in its own folder");
        }
        Path text = Files.writeString(folder.resolve("text.txt"), "private");
        Heard.pages(
                inner,
                10,
                1,
                "<!DOCTYPE OME [<!ENTITY e SYSTEM \"" + text.toUri()
                        + "\">]><OME ><Image><Description>&e;</Description>"
                        + "<Pixels DimensionOrder=\"XYZCT\"/></Image></OME>");
        assertThatThrownBy(() -> heard.open(inner))
                .hasMessageContaining("DOCTYPE")
                .hasMessageNotContaining("private");
    }

    @Test
    void takesTheSeriesThatAFileHoldsWithItsOwnObjective() {
        String image = """
                <Image><ObjectiveSettings ID="o%1$s"/><Pixels DimensionOrder="XYZCT" SizeZ="2">
                <TiffData><UUID FileName="%1$s.tif">urn:%1$s</UUID></TiffData></Pixels></Image>""";
        String rest =
                "<Instrument><Objective ID=\"o1\" LensNA=\"0.5\"/><Objective ID=\"o2\" LensNA=\"1.2\"/></Instrument>"
                        + image.formatted(1) + image.formatted(2) + "</OME>";
        Heard.pages(folder.resolve("1.tif"), 10, 2, "<OME UUID=\"urn:1\">" + rest);
        Path second = Heard.pages(folder.resolve("2.tif"), 20, 2, "<OME UUID=\"urn:2\">" + rest);

        assertThat(Heard.at(heard.open(second), 0, 1, 0)).isEqualTo(21);
        assertThat(new RecordedOptics(heard.open(second), 0).figures()).containsEntry(OpticalParameter.NA, 1.2);
        assertThat(Heard.at(heard.open(second, 1, ""), 0, 1, 0)).isEqualTo(11);
    }
}
