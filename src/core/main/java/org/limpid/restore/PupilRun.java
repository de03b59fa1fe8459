package org.limpid.restore;

import java.util.Collections;
import java.util.Map;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Images;

/** The recipe of a {@link BlindDeconvolution} with a pupil: fit aberrations, and deconvolve with the PSF that wins. */
final class PupilRun {
    /** The share of the progress that comes before the deconvolution. */
    private static final double ESTIMATION_SHARE = 0.65;

    private static final int USUAL_SOLVES = 30;

    private PupilRun() {}

    static JointRestoration run(
            Settings settings,
            TheoreticalPsf optics,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> givenPsf,
            Monitor monitor) {
        Remarks remarks = new Remarks(monitor);
        Psfs.requireRankOf(Inputs.shape(image, "image"), Inputs.shape(givenPsf, "PSF"));
        PupilEstimate estimate = PupilEstimate.of(
                Planner.of(settings, Collections.singletonList(image), givenPsf, remarks),
                optics,
                new Pace(remarks, ESTIMATION_SHARE, USUAL_SOLVES));
        // The given PSF is passed on as it came, so that the result is that of a deconvolution, bit for bit.
        Restoration restored = DeconvolutionRun.run(
                settings,
                image,
                estimate.isKept() ? givenPsf : Images.toImage(estimate.psf()),
                remarks.stage(ESTIMATION_SHARE, 1));
        return new JointRestoration(
                restored.with(Map.of("psf-model", PsfForm.PUPIL.toString()), remarks),
                estimate.psf(),
                estimate.isKept(),
                estimate.waves());
    }
}
