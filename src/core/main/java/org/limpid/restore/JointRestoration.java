package org.limpid.restore;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Images;
import org.limpid.internal.run.JointResult;

/** An image and its PSF, found together. */
public final class JointRestoration {
    private final Restoration restoration;
    private final Img<FloatType> psf;
    private final boolean keptPsf;
    private final Map<String, Double> estimates;

    JointRestoration(JointResult found, long... dimensions) {
        restoration = new Restoration(found.result(), dimensions);
        psf = Images.toImage(found.psf());
        keptPsf = found.keptPsf();
        estimates = Collections.unmodifiableMap(new LinkedHashMap<>(found.estimates()));
    }

    /** The image, with the settings, the objective, the notes and the warnings. */
    public Restoration restoration() {
        return restoration;
    }

    /** The PSF that the image was restored with, with the axes x, y and z, and its centre at {@code size / 2}. */
    public Img<FloatType> psf() {
        return psf;
    }

    /** Whether no estimate did better than the given PSF, so that this was kept. */
    public boolean keptPsf() {
        return keptPsf;
    }

    /** The figures that describe the PSF, by name, such as aberrations in waves. Empty if the PSF was kept. */
    public Map<String, Double> estimates() {
        return estimates;
    }
}
