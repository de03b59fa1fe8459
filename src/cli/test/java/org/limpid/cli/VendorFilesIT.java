package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.io.internal.bioformats.BioFormats;
import org.limpid.io.internal.tiff.TiffDirectory;

/** The distribution with and without Bio-Formats, and what an old Java needs of the jar. */
class VendorFilesIT {
    private static final Path VENDOR = Shell.ROOT.resolve("../shared/data/vendor");

    @TempDir
    Path folder;

    private Shell limpid(String bioFormats, Object... words) throws IOException, InterruptedException {
        Sandbox sandbox = new Sandbox(folder);
        List<String> program = List.of(
                Shell.ROOT.resolve("target/limpid-cli/limpid/bin/limpid").toString());
        return sandbox.finish(sandbox.start(Map.of(BioFormats.VARIABLE, bioFormats), program, words));
    }

    private static String bioFormats() {
        String place = System.getenv().getOrDefault(BioFormats.VARIABLE, "");
        assumeTrue(
                !place.isEmpty() || Boolean.getBoolean("limpid.requireBioFormats"),
                "Set " + BioFormats.VARIABLE + " to bioformats_package.jar.");
        assumeTrue(
                Files.isDirectory(VENDOR) || Boolean.getBoolean("limpid.requireData"),
                "The public sample files are not beside the checkout.");
        return place;
    }

    @Test
    void withoutBioFormatsTheRefusalSaysHowToGetItAndABatchDoesTheRest() throws IOException, InterruptedException {
        Path raw = Files.createDirectory(folder.resolve("raw"));
        Files.writeString(raw.resolve("a.czi"), "ZISRAWFILE");
        Files.copy(Shell.FIBRES, raw.resolve("a.tif"));

        limpid("", "convert raw/a.czi -o a.tif")
                .failed(2, "takes Bio-Formats", "set LIMPID_BIOFORMATS to a Fiji folder");
        ByteArrayOutputStream lsm = new ByteArrayOutputStream();
        lsm.writeBytes(TiffDirectory.header(false, 8));
        lsm.writeBytes(TiffDirectory.grey(false, 1, 1, 8)
                .withOffsets(273, 0)
                .withOffsets(279, 1)
                .withOffsets(34412, 0)
                .bytes(8, true));
        Files.write(folder.resolve("renamed.tif"), lsm.toByteArray());
        limpid("", "convert renamed.tif -o a.tif").failed(2, "it is a Zeiss LSM file, so it takes Bio-Formats");
        limpid("raw", "convert raw/a.czi -o a.tif").failed(2, "LIMPID_BIOFORMATS names raw, which does not hold it");
        assertThat(limpid("", "batch convert raw -o out").succeeded().err())
                .contains("there is no Bio-Formats): a.czi", "Warning: The vendor files take Bio-Formats");
        Shell.assertSamePixels(folder.resolve("out/a.tif"), Shell.FIBRES);
    }

    @Test
    void aMixedFolderGoesThroughABatchPastADamagedFile() throws IOException, InterruptedException {
        Path fiji = Files.createDirectories(folder.resolve("Fiji/jars/bio-formats"));
        String place = bioFormats();
        Path raw = Files.createDirectory(folder.resolve("raw"));
        for (String name : List.of("toxo.dv", "cluster.nd2", "WellD6-7_S2.czi", "xz-example.lif")) {
            Files.copy(VENDOR.resolve(name), raw.resolve(name));
        }
        Files.write(raw.resolve("cut.dv"), Arrays.copyOf(Files.readAllBytes(VENDOR.resolve("toxo.dv")), 900_000));
        Files.copy(Shell.FIBRES, raw.resolve("toxo.tif"));
        if (place.endsWith(".jar")) {
            Files.createSymbolicLink(fiji.resolve("formats.jar"), Path.of(place).toAbsolutePath());
            place = "Fiji";
        }

        limpid(place, "batch convert raw -o out").failed(2, "1 of 9 files failed", "cut.dv: it is truncated");

        assertThat(folder.resolve("out").toFile().list())
                .contains("toxo.tif", "toxo_dv.tif", "cluster.tif", "WellD6-7_S2-s2.tif", "xz-example-s3.tif");
        Shell.assertSamePixels(folder.resolve("out/toxo.tif"), Shell.FIBRES);
    }

    @Test
    @Tag("quality")
    void aDeltaVisionFileNeedsNoOptionAndIsKnownToHaveBeenDeconvolved() throws IOException, InterruptedException {
        assertThat(limpid(bioFormats(), "deconvolve", VENDOR.resolve("toxo.dv"), "-o out.ome.tif")
                        .succeeded()
                        .err())
                .contains(
                        "na 1.35, wavelength 632, immersion 1.518, pixel 132.62, step 300",
                        "deconvolved before, with softWoRx")
                .doesNotContain("Verdict: good");
    }

    @Test
    void whatAHostLoadsUnaskedRunsOnJava8() throws IOException {
        try (ZipFile jar = new ZipFile(Shell.ROOT.resolve("target/Limpid_.jar").toFile())) {
            for (String name : List.of("MenuEntry", "ScriptPreprocessor", "JavaVersion")) {
                try (DataInputStream in = new DataInputStream(
                        jar.getInputStream(jar.getEntry("org/limpid/plugins/internal/entry/" + name + ".class")))) {
                    assertThat((short) in.readLong()).as(name).isEqualTo((short) 52);
                }
            }
        }
    }
}
