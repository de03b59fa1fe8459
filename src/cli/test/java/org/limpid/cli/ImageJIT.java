package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.limpid.cli.Shell.FIBRES;
import static org.limpid.cli.Shell.FIBRES_PSF;

import ij.ImageJ;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Sensing;

/** The zip for plain ImageJ, in real ImageJ on a display. */
class ImageJIT {
    private static final Path MACROS = Shell.ROOT.resolve("macros");

    @TempDir
    Path folder;

    private Sandbox sandbox;
    private Path home;
    private Map<String, String> environment = Map.of();

    @BeforeEach
    void needsADisplay() throws IOException {
        if (System.getenv().getOrDefault("DISPLAY", "").isEmpty()) {
            String reason = "The tests of dialogs and menus need an X display. Run them with: xvfb-run -a mvn verify";
            assertThat(Boolean.getBoolean("limpid.requireDisplay")).as(reason).isFalse();
            System.err.println("Skipped. " + reason);
            assumeTrue(false, reason);
        }
        sandbox = new Sandbox(folder);
        home = sandbox.unpack("limpid-imagej.zip");
    }

    @Test
    void theDialogItsRecordingAndTheShellGiveTheSamePixels() throws Exception {
        Path recording = folder.resolve("recorded.ijm");
        Shell user = java(ImageJUser.class, "record", FIBRES, FIBRES_PSF, folder.resolve("dialog.tif"), recording)
                .succeeded();
        assertThat(user.out())
                .contains(
                        "On show: [image, psf, recenter, smoothing, smoothing-number, thickness, channel-1, channel-2, psf-1, psf-2, smoothing-1, smoothing-2, advanced,",
                        "Without a PSF: [image, psf, model, na, immersion, pixel, smoothing,",
                        "psf-2, wavelength-1, wavelength-2");
        String recorded = Files.readString(recording);
        assertThat(recorded)
                .contains(
                        "recenter smoothing=1 thickness=0 prior=tv weight=0,05 noise=mixed read_noise=1.5 iterations=12\");");

        batch("""
                open("%s"); rename("\u00e9t\u00e9 [1] a.tif");
                open("%s"); rename("PSF [63\u00d7] b.tif");
                %s
                saveAs("Tiff", "%s");
                """.formatted(FIBRES, FIBRES_PSF, recorded, folder.resolve("macro.tif")));
        Shell.run(
                        "deconvolve",
                        FIBRES,
                        "--psf",
                        FIBRES_PSF,
                        "--recenter --prior tv --weight 0.05 --noise mixed --read-noise 1.5 --iterations 12 -o",
                        folder.resolve("shell.tif"))
                .succeeded();
        Shell.assertSamePixels(folder.resolve("dialog.tif"), folder.resolve("shell.tif"));
        Shell.assertSamePixels(folder.resolve("macro.tif"), folder.resolve("shell.tif"));
    }

    @Test
    void theTableOfChannelsGivesListsAndOtherWindowsStayUsable() throws Exception {
        Path recording = folder.resolve("recorded.ijm");

        java(ImageJUser.class, "channels", FIBRES, FIBRES_PSF, folder.resolve("dialog.tif"), recording)
                .succeeded();
        Shell.run(
                        "deconvolve",
                        FIBRES,
                        "--na 1.2 --immersion water --wavelength 500;600 --smoothing 1;3 -o",
                        folder.resolve("shell.tif"))
                .succeeded();

        assertThat(recording).content().contains("wavelength=[500 600]", "smoothing=[1 3]");
        Shell.assertSamePixels(folder.resolve("dialog.tif"), folder.resolve("shell.tif"));
    }

    @Test
    void aRecoveryFromFilesIsRecordedAndReplayedWithNoImageOpen() throws Exception {
        SensingFiles files = SensingFiles.write(Sensing.dense(60, 150, 3, 1), folder);
        Path recording = folder.resolve("recorded.ijm");
        Shell user = java(
                        ImageJUser.class,
                        "recover",
                        files.counts(),
                        files.matrix(),
                        folder.resolve("dialog.tif"),
                        recording)
                .succeeded();
        assertThat(user.out()).contains("Unasked: [input, advanced]");
        String recorded = Files.readString(recording);
        assertThat(recorded).contains("run(\"Limpid Recover Sparse Signal\", \"image=[", "size=10x15");
        batch(recorded + "saveAs(\"Tiff\", \"" + folder.resolve("macro.tif") + "\");");
        Shell.run("recover", files.counts(), "--matrix", files.matrix(), "--size 10x15 -o", folder.resolve("shell.tif"))
                .succeeded();
        Shell.assertSamePixels(folder.resolve("dialog.tif"), folder.resolve("shell.tif"));
        Shell.assertSamePixels(folder.resolve("macro.tif"), folder.resolve("shell.tif"));
    }

    @Test
    @Tag("quality")
    void everyDialogFitsALaptopAndTheirRecordingGivesTheSameImages() throws Exception {
        Path recording = folder.resolve("recorded.ijm");
        Path dialogs = Files.createDirectory(folder.resolve("dialogs"));
        Path replay = Files.createDirectory(folder.resolve("replay"));
        String saveAll = """
                titles = getList("image.titles");
                for (i = 0; i < titles.length; i++) {
                    selectImage(titles[i]);
                    saveAs("Tiff", "%s/" + titles[i]);
                }
                """;
        Path ending = Files.writeString(folder.resolve("ending.ijm"), saveAll.formatted(dialogs));
        String out = java(MenuTour.class, recording, folder.resolve("small.lpd"), ending)
                .succeeded()
                .out();
        // Of 1366x768, a task bar and a title bar take their share.
        assertThat(Pattern.compile("Limpid .* takes (\\d+)x(\\d+)").matcher(out).results())
                .hasSize(13)
                .allSatisfy(size -> {
                    assertThat(Integer.parseInt(size.group(1))).as(size.group()).isLessThan(1340);
                    assertThat(Integer.parseInt(size.group(2))).as(size.group()).isLessThan(700);
                });
        assertThat(out).contains("Still open: [image, psf, model, na", "Still open: [like, model, na");

        String recorded = Files.readString(recording);
        assertThat(recorded)
                .contains(
                        "reference=cells-truth original=cells\"",
                        "smoothing=2 noise_sigma=auto frame=dct+wavelet",
                        "like=cells model=auto na=1.2 wavelength=520 immersion=water");
        assertThat(batch(recorded + saveAll.formatted(replay) + "print('rows', nResults);")
                        .out())
                .contains("rows 3");
        String[] images = dialogs.toFile().list();
        assertThat(replay.toFile().list()).hasSize(18).containsExactlyInAnyOrder(images);
        for (String image : images) {
            Shell.assertSamePixels(replay.resolve(image), dialogs.resolve(image));
        }
    }

    @Test
    void aMacroInpaintsASelectionAndTakesTheResultThroughAFile() throws Exception {
        Shell run = batch("""
                newImage("a", "8-bit ramp", 32, 32, 1);
                before = getPixel(9, 9);
                setPixel(9, 9, 255);
                makeOval(6, 6, 7, 7);
                run("Limpid Inpaint", "");
                run("Limpid Compress", "output=[%1$s] density=0.2");
                run("Limpid Decompress", "input=[%1$s]");
                mended = abs(getPixel(9, 9) - before) < 2;
                sparse = getResult("Density") <= 0.2;
                print(getTitle(), mended, sparse);
                """.formatted(folder.resolve("my file.lpd")));
        assertThat(run.out()).contains("my file 1 1");
    }

    @Test
    void thePreviewFollowsTheSliderAndLeavesNothingBehind() throws Exception {
        String out = java(ImageJUser.class, "preview", FIBRES, FIBRES_PSF)
                .succeeded()
                .out();
        double[] weights = Pattern.compile("weight ([0-9.]+),")
                .matcher(out)
                .results()
                .mapToDouble(found -> Double.parseDouble(found.group(1)))
                .toArray();
        assertThat(weights).hasSize(2);
        assertThat(weights[1]).isCloseTo(10 * weights[0], withinPercentage(0.01));
        assertThat(out).contains("Images: 2");
    }

    @Test
    void escapeEndsARunAndItsMacroWithNoResult() throws Exception {
        assertThat(java(ImageJUser.class, "escape", FIBRES, FIBRES_PSF)
                        .succeeded()
                        .out())
                .contains("Images: 2, log: null, macro: null");
    }

    @Test
    void theResultIsActiveInWindowsAndInBatchModeAndOmittedKeysAreDefaults() throws Exception {
        Path macro = Files.writeString(folder.resolve("saving.ijm"), """
                for (batch = 0; batch < 2; batch++) {
                    setBatchMode(batch);
                    open("%1$s");
                    run("Limpid Deconvolve", "psf=[%2$s] prior=tv iterations=2");
                    selectImage("fibres.tif");
                    run("Limpid Deconvolve", "psf=[%2$s]");
                    File.saveString(getInfo("Limpid_c2"), "%3$s/settings.txt");
                    saveAs("Tiff", "%3$s/" + batch + ".tif");
                    close("*");
                }
                run("Quit");
                """.formatted(FIBRES, FIBRES_PSF, folder));
        java(ImageJ.class, "-port0 -macro", macro).succeeded();
        Shell.run("deconvolve", FIBRES, "--psf", FIBRES_PSF, "-o", folder.resolve("shell.tif"))
                .succeeded();
        assertThat(folder.resolve("settings.txt")).content().startsWith("noise=poisson prior=");
        Shell.assertSamePixels(folder.resolve("0.tif"), folder.resolve("shell.tif"));
        Shell.assertSamePixels(folder.resolve("1.tif"), folder.resolve("shell.tif"));
    }

    @Test
    void aMistypedTitleStopsAnUnattendedMacro() throws Exception {
        Shell run = batch("""
                open("%s");
                run("Limpid Deconvolve", "psf=typo");
                print("went on");
                """.formatted(FIBRES));
        assertThat(run.err()).contains("\"typo\" is neither. Open are \"fibres.tif\".");
        assertThat(run.out()).doesNotContain("went on");
    }

    @Test
    void theFirstExampleGainsDecibels() throws Exception {
        assertThat(batch(Files.readString(MACROS.resolve("first-restoration.ijm")))
                        .out())
                .containsPattern("Restoring gained [5-9]\\.\\d dB");
    }

    @Test
    void theSparseExampleFindsItsSpots() throws Exception {
        assertThat(batch(Files.readString(MACROS.resolve("sparse-signal.ijm"))).out())
                .containsPattern("The spots hold (9[5-9]|100)% ");
    }

    @Test
    void theFolderExampleRestoresWhatIsNotDone() throws Exception {
        Path input = Files.createDirectory(folder.resolve("raw data"));
        Path output = folder.resolve("results");
        Files.copy(FIBRES, input.resolve("b.tif"));
        Path psf = Files.copy(FIBRES_PSF, input.resolve("my psf.tif"));
        Shell.run("batch deconvolve", input, "--psf", psf, "-o", output).succeeded();
        Files.copy(FIBRES, input.resolve("a [1].tif"));

        Shell run = java(
                        ImageJ.class,
                        "-port0 -batch",
                        MACROS.resolve("restore-folder.ijm"),
                        Path.of(input + "|" + psf + "|" + output))
                .succeeded();

        assertThat(run.out()).contains("Restored 1 images.");
        Shell.assertSamePixels(output.resolve("a [1].tif"), output.resolve("b.tif"));
    }

    @Test
    void aBatchIsSetUpInDialogsAndItsRecordingFindsItDone() throws Exception {
        Path input = Files.createDirectory(folder.resolve("raw data"));
        Files.copy(FIBRES, input.resolve("a.tif"));
        Path psf = Files.copy(FIBRES_PSF, folder.resolve("my psf.tif"));
        Path recording = folder.resolve("recorded.ijm");
        java(ImageJUser.class, "batch", input, psf, folder.resolve("out"), recording)
                .succeeded();
        Shell.run("deconvolve", FIBRES, "--psf", psf, "--weight 0.05 -o", folder.resolve("shell.tif"))
                .succeeded();

        Shell.assertSamePixels(folder.resolve("out/a.tif"), folder.resolve("shell.tif"));
        assertThat(batch(Files.readString(recording) + "print('kept', getResult('Kept'));")
                        .out())
                .contains("kept 1");
    }

    @Test
    @Tag("quality")
    void aVirtualStackGivesAVirtualResultWhereMemoryIsShort() throws Exception {
        Grid plane = Shell.volume(FIBRES);
        Shape size = plane.shape();
        Path image = Specimens.write(
                folder.resolve("a.tif"),
                Grid.of(new Shape(512, 512, 100), (x, y, z) -> plane.get(x % size.nx(), y % size.ny(), 0) + z));
        String options = "model=gaussian width=2 axial_width=0 pixel=1 solver=rl iterations=2";
        Path macro = Files.writeString(
                folder.resolve("virtual.ijm"), """
                run("TIFF Virtual Stack...", "open=[%s]");
                run("Limpid Deconvolve", "%s");
                setSlice(50);
                print("virtual", is("Virtual Stack"), bitDepth(), nSlices);
                saveAs("Tiff", "%s");
                """.formatted(image, options, folder.resolve("macro.tif")));
        environment = Map.of("JAVA_TOOL_OPTIONS", "-Xmx96m");
        Shell run = java(ImageJ.class, "-port0 -batch", macro).succeeded();
        Shell.run(
                        "deconvolve",
                        image,
                        options.replace('_', '-').replaceAll("(\\S+)=", "--$1 "),
                        "-o",
                        folder.resolve("shell.tif"))
                .succeeded();

        assertThat(run.out()).contains("virtual 1 32 100", "tiles");
        Shell.assertSamePixels(folder.resolve("macro.tif"), folder.resolve("shell.tif"));
    }

    /** ImageJ reads a macro file as Latin-1. */
    private Shell batch(String macro) throws Exception {
        return java(
                        ImageJ.class,
                        "-port0 -batch",
                        Files.writeString(folder.resolve("macro.ijm"), macro, StandardCharsets.ISO_8859_1))
                .succeeded();
    }

    /** In a locale with a decimal comma, and with preferences of its own. */
    private Shell java(Class<?> main, Object... args) throws IOException, InterruptedException, URISyntaxException {
        List<String> java = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dplugins.dir=" + home,
                "-Duser.home=" + folder,
                "-Duser.language=de",
                "-Dfile.encoding=UTF-8",
                "-cp",
                source(ImageJ.class) + File.pathSeparator + source(ImageJUser.class),
                main.getName());
        return sandbox.finish(sandbox.start(environment, java, args));
    }

    private static Path source(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
