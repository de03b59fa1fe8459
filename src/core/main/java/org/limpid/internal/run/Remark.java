package org.limpid.internal.run;

import java.io.Serializable;
import java.util.List;
import org.limpid.restore.Monitor;

/** Something that a run tells its user. Logic goes by the kind; the text is only ever shown. */
public record Remark(Kind kind, boolean isWarning, String text) implements Serializable {
    /** What a remark is about. */
    public enum Kind {
        /** Pixels that are NaN or infinite. */
        NOT_FINITE(true),
        SATURATED(true),
        /** Pixels that are darker than the camera's offset. */
        BELOW_OFFSET(true),
        /** The prior dimmed the result. */
        LOST_LIGHT(true),
        NO_SIGNAL(false),
        /** Too few pixels to choose by. */
        TOO_SMALL(false),
        /** The image was smoothed or restored before. */
        PROCESSED(false),
        /** What was found of the camera or its noise. */
        CAMERA(false),
        /** A given PSF is off centre, negative, or sits on a background. */
        PSF_FLAW(false),
        /** How the PSF was adapted, estimated or kept. */
        PSF(false),
        /** A setting has no effect. */
        IDLE_SETTING(false),
        OTHER(false);

        private final boolean local;

        Kind(boolean local) {
            this.local = local;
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
