package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.imagej.Hyperstack;

class CompressShellTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 32})
    void aHyperstackComesBackAsShownWithItsCalibration(int bits) throws IOException {
        ImagePlus image = IJ.createHyperStack("in", 24, 20, 2, 2, 3, bits);
        for (int i = 0; i < 24 * 20 * 12; i++) {
            image.getStack().setVoxel(i % 24, i / 24 % 20, i / 480, 15 * (i / 480) + (i % 24 > 9 ? 40 : 0));
        }
        image.getCalibration().setUnit("nm");
        image.getCalibration().pixelWidth = 65;
        image.getCalibration().pixelDepth = 250;
        image.getStack().setSliceLabel("third", 3);
        Path input = folder.resolve("in.tif");
        new ImageOutput(input, "0.4").write(image, done -> {});
        Path file = folder.resolve("x.lpd");
        Path shown = folder.resolve("shown.tif");
        Path back = folder.resolve("back.tif");
        Shell run = Shell.run(
                        "compress", input, "--density 0.1 --iterations 60 -o", file, "--reconstruction-out", shown)
                .succeeded();
        assertThat(run.err()).contains("lossy");
        assertThat(run.figure("mask-density")).isLessThanOrEqualTo(0.1);
        assertThat(run.figure("bits-per-pixel")).isCloseTo(8.0 * Files.size(file) / 5760, within(1e-4));
        Shell.run("decompress", file, "-o", back).succeeded();
        Shell.assertSamePixels(back, shown);
        double psnr = Shell.run("compare", back, "--peak 1 --reference", input).figure("psnr");
        assertThat(run.figure("mse"))
                .isCloseTo(Math.pow(10, -psnr / 10), within(1e-3))
                .isLessThan(5);
        ImagePlus result = ImageFiles.read(back);
        assertThat(new Hyperstack(result).voxel()).isEqualTo(new Hyperstack(ImageFiles.read(input)).voxel());
        assertThat(result.getStack().getSliceLabel(3)).isEqualTo("third");
    }

    @Test
    void nothingIsReplacedUnaskedOrReadAsWhatItIsNot() throws IOException {
        Path taken = Files.writeString(folder.resolve("x.lpd"), "mine");
        Shell.run("compress", Shell.FIBRES, "-o", taken).failed(2, "--overwrite");
        Shell.run("compress", Shell.FIBRES, "-o", folder.resolve("x.tif")).failed(2, "must end in .lpd");
        Shell.run("compress", Shell.FIBRES).failed(2, "--output");
        Shell.run("decompress", Shell.FIBRES, "-o", folder.resolve("x.tif")).failed(2, "not an .lpd file");
        assertThat(taken).hasContent("mine");
        assertThat(folder.toFile().list()).hasSize(1);
    }
}
