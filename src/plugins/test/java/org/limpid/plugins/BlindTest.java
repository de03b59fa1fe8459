package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.ImagePlus;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.restore.BadInputException;
import org.limpid.restore.BlindDeconvolution;
import org.limpid.restore.BlindSolver;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.Prior;

class BlindTest {

    private static ImagePlus psf() {
        ImagePlus psf =
                Trial.image(7, 1, 1, 1, (x, y, plane) -> Math.exp(-((x - 3) * (x - 3) + (y - 3) * (y - 3)) / 4.0));
        psf.setTitle("psf.tif");
        return psf;
    }

    private static ImagePlus image(int channels, int slices, int frames) {
        return Trial.image(
                20,
                channels,
                slices,
                frames,
                (x, y, plane) -> 50 + 40 * Math.sin(0.2 * (plane + 1) * x) * Math.cos(0.4 * y));
    }

    @Test
    void eachChannelAndTimePointGetsItsOwnPsfAsTheLibraryFindsIt() {
        ImagePlus image = image(2, 1, 2);
        ImagePlus support = Trial.image(5, 1, 1, 1, (x, y, plane) -> x + y);
        Trial trial = new Trial(
                "blind",
                "image",
                image,
                "psf",
                psf(),
                "support",
                support,
                "weight",
                0.1,
                "psf-weight",
                1e4,
                "psf-prior",
                "hypersurface",
                "psf-beta",
                0.02,
                "solver",
                "mpalm",
                "iterations",
                6,
                "tolerance",
                0,
                "gradient-tolerance",
                0);
        assertThat(trial.output().getDimensions()).isEqualTo(image.getDimensions());
        assertThat(trial.output("psf-out").getDimensions()).containsExactly(5, 5, 2, 1, 2);
        assertThat(trial.output().getInfoProperty())
                .contains("Limpid_support = image.tif", "Limpid_c2_t2_psf_kept = false");
        assertThat(trial.progress).isSorted();
        JointRestoration expected = BlindDeconvolution.builder(
                        Deconvolution.builder().weight(0.1).build())
                .support(Images.toImage(Trial.volume(support, 0, 0)))
                .psfWeight(1e4)
                .psfPrior(Prior.HYPERSURFACE)
                .psfBeta(0.02)
                .solver(BlindSolver.MPALM)
                .iterations(6)
                .build()
                .restore(Images.toImage(Trial.volume(image, 1, 0)), Images.toImage(Trial.volume(psf(), 0, 0)));
        assertThat(Norms.squaredDistance(Trial.volume(trial.output("psf-out"), 1, 0), Images.toGrid(expected.psf())))
                .isZero();
        assertThat(Norms.squaredDistance(
                        Trial.volume(trial.output(), 1, 0),
                        Images.toGrid(expected.restoration().image())))
                .isZero();
    }

    @Test
    void aPlanarPsfForAStackAndASupportOfSeveralChannelsAreRefused() {
        assertThatThrownBy(() -> new Trial("blind", "image", image(1, 3, 1), "psf", psf()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("needs a 3D PSF");
        assertThatThrownBy(() -> new Trial("blind", "image", image(1, 1, 1), "psf", psf(), "support", image(2, 1, 1)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("The support has 2 channels");
    }
}
