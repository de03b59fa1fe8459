package org.limpid.internal.blind;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.deconvolve.DeconvolutionRun;
import org.limpid.internal.grid.Images;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.Psfs;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.JointResult;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.run.TaskProgress;
import org.limpid.restore.BlindDeconvolution;
import org.limpid.restore.Monitor;
import org.limpid.restore.PsfForm;

/** The recipe of a {@link BlindDeconvolution} with a pupil: fit aberrations, and deconvolve with the PSF that wins. */
public final class PupilRun {
    /** The share of the progress that comes before the deconvolution. */
    private static final double ESTIMATION_SHARE = 0.65;

    private static final int USUAL_SOLVES = 30;

    private PupilRun() {}

    public static JointResult run(
            Settings settings,
            OpticsSettings optics,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> givenPsf,
            Monitor monitor) {
        Remarks remarks = new Remarks(monitor);
        Psfs.requireRankOf(Inputs.shape(image, "image"), Inputs.shape(givenPsf, "PSF"));
        PupilEstimate estimate = PupilEstimate.of(
                ChannelTuning.wholePlanner(settings, image, givenPsf, remarks),
                optics,
                new TaskProgress(remarks, ESTIMATION_SHARE, USUAL_SOLVES));
        // The given PSF is passed on as it came, so that the result is that of a deconvolution, bit for bit.
        Result restored = DeconvolutionRun.run(
                settings,
                image,
                estimate.isKept() ? givenPsf : Images.toImage(estimate.psf()),
                remarks.stage(ESTIMATION_SHARE, 1));
        return new JointResult(
                restored.with("psf-model", PsfForm.PUPIL.toString()),
                estimate.psf(),
                estimate.isKept(),
                estimate.waves());
    }
}
