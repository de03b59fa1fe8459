package org.limpid.internal.run;

import java.io.Serializable;
import java.util.List;
import org.limpid.restore.Monitor;
import org.limpid.restore.Verdict;

/** Something that a run tells its user. Logic goes by the kind; the text is only ever shown. */
public record Remark(Kind kind, boolean isWarning, String text, List<Double> figures) implements Serializable {
    public Remark(Kind kind, boolean isWarning, String text) {
        this(kind, isWarning, text, List.of());
    }

    /** What a remark is about. */
    public enum Kind {
        /** Pixels that are NaN or infinite. */
        NOT_FINITE(true),
        SATURATED(true, Verdict.DOUBTFUL, "saturated pixels"),
        /** Pixels that are darker than the camera's offset. */
        BELOW_OFFSET(true, Verdict.DOUBTFUL, "pixels below the offset"),
        /** The prior dimmed the result. */
        LOST_LIGHT(true),
        NO_SIGNAL(false, Verdict.BAD, "no signal"),
        /** The limit on iterations ended a run that was still gaining fast. */
        NOT_CONVERGED(true, Verdict.DOUBTFUL, "not converged"),
        /** No specimen under this PSF comes near the image. */
        MISFIT(false, Verdict.DOUBTFUL, "the PSF does not fit"),
        /** Too few pixels to choose by. */
        TOO_SMALL(false),
        /** The image was smoothed or restored before. */
        PROCESSED(false, Verdict.DOUBTFUL, "deconvolved or resampled before"),
        /** What was found of the camera or its noise. */
        CAMERA(false),
        /** A given PSF is off centre, negative, or sits on a background. */
        PSF_FLAW(false, Verdict.DOUBTFUL, "a flawed PSF"),
        /** The image holds signal beyond what the PSF passes: a wrong PSF or voxel size, or an earlier deconvolution. */
        PSF_TOO_WIDE(false, Verdict.BAD, "the PSF is too wide, or the pixel size wrong"),
        /** The PSF's slices run the other way. */
        PSF_MIRRORED(false, Verdict.BAD, "the PSF is mirrored along z"),
        /** The slices are displaced otherwise than the option skew says. */
        SKEW(false, Verdict.DOUBTFUL, "the skew is wrong"),
        /** The image has far less detail than the PSF passes, as when it is out of focus. */
        IMAGE_BLURRED(false, Verdict.DOUBTFUL, "out of focus, or no fine detail"),
        /** How the PSF was adapted, estimated or kept. */
        PSF(false),
        /** A fault of the acquisition was allowed for. If the note has figures, they are the factors of the slices. */
        REPAIRED(false),
        /** A setting has no effect. */
        IDLE_SETTING(false),
        OTHER(false);

        private final boolean local;
        private final Verdict verdict;
        private final String cause;

        Kind(boolean local) {
            this(local, Verdict.GOOD, "");
        }

        Kind(boolean local, Verdict verdict, String cause) {
            this.local = local;
            this.verdict = verdict;
            this.cause = cause;
        }

        /** The best that a result can be after a warning of this kind. */
        Verdict verdict() {
            return verdict;
        }

        /** In a few words, if it bears on the verdict. */
        String cause() {
            return cause;
        }

        /** Whether its figures hold only for the pixels at hand, which may be a tile or a sample. */
        public boolean isLocal() {
            return local;
        }
    }

    public void tell(Monitor monitor) {
        if (isWarning) {
            monitor.warn(text);
        } else {
            monitor.note(text);
        }
    }

    /** The texts of the warnings, or else of the notes. */
    public static List<String> texts(List<Remark> remarks, boolean warnings) {
        return remarks.stream()
                .filter(remark -> remark.isWarning == warnings)
                .map(Remark::text)
                .toList();
    }
}
