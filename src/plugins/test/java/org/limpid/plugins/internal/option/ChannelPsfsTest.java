package org.limpid.plugins.internal.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.IJ;
import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Images;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.GeneratePsf;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.run.ChannelPsfs;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.plugins.internal.run.GivenPsf;
import org.limpid.plugins.internal.run.PerChannel;

class ChannelPsfsTest implements Host {
    private final List<String> said = new ArrayList<>();

    private ChannelPsfs psfs(ImagePlus image, ImagePlus psf) {
        Hyperstack stack = new Hyperstack(image);
        GivenPsf given = new GivenPsf(
                Optional.ofNullable(psf).map(Hyperstack::new),
                ((OpticsCommand) new GeneratePsf()).givenOptics(),
                Layout.PLAIN,
                Optional.empty());
        return ChannelPsfs.of(stack, PerChannel.of(Channels.all(stack.channels()), channel -> given), this);
    }

    private static ImagePlus image(int channels, int slices, double pixel) {
        ImagePlus image = IJ.createHyperStack("image", 12, 10, channels, slices, 1, 32);
        image.getStack().setVoxel(6, 5, channels * (slices / 2), 5);
        if (pixel > 0) {
            image.getCalibration().setUnit("nm");
            image.getCalibration().pixelWidth = pixel;
            image.getCalibration().pixelHeight = pixel;
            image.getCalibration().pixelDepth = 2 * pixel;
        }
        return image;
    }

    @Test
    void metadataGivesEachChannelAPsfNoLargerThanCanMatter() {
        for (int slices : new int[] {1, 4}) {
            ImagePlus image = image(2, slices, 60);
            image.setProperty(
                    "Info",
                    "OME LensNA = 1.4\nOME Immersion = Oil\nOME EmissionWavelength #1 = 460\nOME EmissionWavelength #2 = 610");
            ChannelPsfs psfs = psfs(image, null);
            assertThat(psfs.volume(1, 0).dimensionsAsLongArray()).containsExactly(23, 19, 2 * slices - 1);
            assertThat(psfs.settings(1)).containsEntry("wavelength", "610").containsEntry("pixel", "60");
        }
        assertThat(said.get(0)).contains("From the image's metadata: na 1.4, wavelength 460", "Assumed: model scalar");
    }

    @Test
    void allMissingFiguresAreNamedAtOnce() {
        assertThatThrownBy(() -> psfs(image(1, 3, 0), null))
                .hasMessageContainingAll("na (", "wavelength (", "immersion (", "pixel (", "step (", "A psf");
    }

    @Test
    void aGivenPsfIsResampledOrLendsItsVoxelSize() {
        ChannelPsfs psfs = psfs(image(2, 3, 100), image(1, 5, 50));
        assertThat(psfs.volume(1, 0).dimensionsAsLongArray()).containsExactly(7, 7, 3);
        assertThat(Images.toGrid(psfs.volume(1, 0)).get(3, 3, 1)).isCloseTo(5, within(1e-5f));
        assertThat(psfs.settings(0)).isEmpty();
        assertThat(psfs(image(1, 3, 0), image(1, 5, 50)).voxel()).contains(new VoxelSize(50, 50, 100, true));
        assertThat(said)
                .satisfiesExactly(
                        first -> assertThat(first).contains("resampled"),
                        second -> assertThat(second).contains("assumed"));
        assertThatThrownBy(() -> psfs(image(3, 3, 0), image(2, 3, 0))).hasMessageContaining("2 channels");
    }

    @Override
    public void progress(double fraction) {}

    @Override
    public void note(String message) {
        said.add(message);
    }

    @Override
    public void warn(String message) {
        said.add(message);
    }
}
