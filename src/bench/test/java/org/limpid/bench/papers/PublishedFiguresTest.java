package org.limpid.bench.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.simulate.Comparison;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.CompressedImage;
import org.limpid.restore.Compression;
import org.limpid.restore.Denoising;
import org.limpid.restore.Prior;

/** The product, with its default start, solver and stopping rule, on the papers' images. */
@Tag("quality")
class PublishedFiguresTest {
    private static final Path IMAGES =
            Path.of(System.getProperty("limpid.root")).resolve("../shared/data/classic");

    private Setup setup;

    @BeforeEach
    void findImages(@TempDir Path plots) {
        assumeTrue(
                Files.isDirectory(IMAGES) || Boolean.getBoolean("limpid.requireData"),
                "the classic images, which may not be distributed, are not in " + IMAGES);
        setup = new Setup(new Classics(IMAGES, new Page(System.out, plots)), 1, false, new Workers(1));
    }

    @ParameterizedTest
    @CsvSource({"cameraman, 18.29, 26.52", "parrot, 18.23, 26.71"})
    void cauchyNoiseIsRemovedAtLeastAsWell(String name, double ofData, double ofResult) {
        CauchyDeblurring.Case test = CauchyDeblurring.Case.of(name, setup);
        assertThat(test.psnr(test.data())).isCloseTo(ofData, within(0.25));
        assertThat(test.psnr(Images.toGrid(test.deconvolve(setup).image()))).isGreaterThan(ofResult);
    }

    @Test
    void poissonErrorsAreNearThePapers() {
        assertThat(error(PoissonDeblurring.cameraman(setup.images()))).isLessThan(0.090);
        assertThat(error(PoissonDeblurring.micro(setup.images()))).isLessThan(0.097);
    }

    @ParameterizedTest
    @CsvSource({"972, 0.0405", "2500, 0.0288", "4500, 0.0252"})
    void spaHasTheErrorsOfExample14(int iterations, double published) {
        Misjudged test = SmallSemiBlind.plus(1e-4, 1);
        assertThat(test.error(test.spa(Prior.L1, SmallSemiBlind.weight(test), false, iterations)))
                .isCloseTo(published, within(0.0005));
    }

    @Test
    void pcdLeadsOnPeppersAsInFigure7() {
        Pursuit peppers = ContourletDenoising.pursuit("peppers", 256, setup);
        List<Double> pcd = peppers.run("PCD-SESOP-1", 3, setup.workers()).isnr();
        List<Double> ssf = peppers.run("SSF", 3, setup.workers()).isnr();
        assertThat(pcd.get(3)).isGreaterThan(6.5);
        for (int k = 1; k <= 3; k++) {
            assertThat(pcd.get(k)).isGreaterThan(ssf.get(k) + 0.5);
        }
    }

    @Test
    void spaReachesTheErrorOfExample15() {
        Misjudged test = LargeSemiBlind.cameraman(setup);
        assertThat(test.error(test.data())).isCloseTo(0.1327, within(0.0005));
        assertThat(test.error(test.spa(Prior.TV_ANISO, Misjudged.WEIGHT, false, 200)))
                .isLessThanOrEqualTo(0.067);
    }

    @Test
    void truiIsCompressedAsWellAsInThePaper() {
        Img<FloatType> trui = Images.toImage(setup.images().image("trui.png", 256, 255));
        CompressedImage weighted = Compression.builder()
                .weight(DiffusionMasks.WEIGHT)
                .range(255)
                .build()
                .compress(trui);
        assertThat(weighted.restoration().objective().get(weighted.restoration().iterations()))
                .isBetween(21.0, 21.6);
        assertThat(weighted.density()).isLessThanOrEqualTo(0.05);
        assertThat(weighted.meanSquaredError()).isLessThanOrEqualTo(18.5);
        byte[] file = Compression.builder().density(0.05).build().compress(trui).bytes();
        assertThat(file.length).isLessThanOrEqualTo(8192);
        assertThat(Norms.squaredDistance(Images.toGrid(Compression.decompress(file)), Images.toGrid(trui)) / 65536)
                .isLessThanOrEqualTo(19.5);
    }

    /** The bounds are those of the best filter of scikit-image, tuned on the truth. */
    @ParameterizedTest
    @CsvSource({"peppers, 30.09", "barbara, 29.62", "bpae-g, 33.50", "mice, 40.21"})
    void defaultDenoisingBeatsTunedFilters(String name, double bound) {
        boolean classic = Files.exists(IMAGES.resolve(name + ".png"));
        Grid truth = setup.images().image(classic ? name + ".png" : "../microscopy/" + name + "-reference.tif", 1, 1);
        Grid noisy = classic
                ? new SimulatedCamera(SimulatedCamera.Kind.GAUSSIAN, 1, 0, 20, 0).expose(truth, 2)
                : setup.images().image("../microscopy/" + name + "-noisy.tif", 1, 1);
        Comparison comparison = new Comparison(255);
        comparison.add(
                Images.toGrid(Denoising.builder()
                        .build()
                        .denoise(Images.toImage(noisy))
                        .image()),
                truth);
        assertThat(comparison.psnr()).isGreaterThan(bound);
    }

    private double error(PoissonDeblurring.Case test) {
        Comparison comparison = new Comparison(1);
        comparison.add(
                Images.toGrid(test.deconvolve(setup).image()), test.blurred().truth());
        return comparison.relativeError();
    }
}
