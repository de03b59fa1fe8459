package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.imglib2.FinalDimensions;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Images;
import org.limpid.testing.Runs;

/** Calls that look at a size before they read any pixel refuse it as the others do. */
class SizesRefusedTest {
    private final Img<FloatType> plane = Images.toImage(Runs.PSF);

    @Test
    void aPupilNamesWhatIsMissing() {
        TheoreticalPsf optics = TheoreticalPsf.builder()
                .na(1.3)
                .immersion(1.515)
                .wavelength(520)
                .pixel(90)
                .build();
        BlindDeconvolution.Builder blind =
                BlindDeconvolution.builder(Runs.defaults().build()).optics(optics);
        assertRefused(() -> blind.build().restore(null, plane), "The image is missing");
        assertRefused(() -> blind.psfModel(PsfForm.PUPIL).build().restore(plane, null), "The PSF is missing");
    }

    @Test
    void noHeapIsPredictedForWhatCannotBeRestored() {
        FinalDimensions channels = new FinalDimensions(8, 8, 8, 2);
        assertRefused(() -> Runs.defaults().build().heapBytes(channels, plane), "at most x, y and z");
        assertRefused(() -> Denoising.builder().build().heapBytes(channels), "at most x, y and z");
    }

    private static void assertRefused(Runnable call, String words) {
        assertThatThrownBy(call::run).isInstanceOf(BadInputException.class).hasMessageContaining(words);
    }
}
