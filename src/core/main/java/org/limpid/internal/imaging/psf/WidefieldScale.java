package org.limpid.internal.imaging.psf;

import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.run.Words;

/**
 * The scale of a widefield result. Every slice of a widefield PSF holds the same light, so a PSF of sum 1 is the dimmer the deeper it
 * is, and its result the brighter. Results are therefore given as for a PSF of a standard depth, which only the optics set.
 */
public final class WidefieldScale {
    /** In axial periods. That is about the depth of a PSF of automatic size. */
    private static final double STANDARD_DEPTH = 16;

    private WidefieldScale() {}

    /** In nanometres, from the engraved aperture, so that no refinement moves it; 0 for other optics than widefield. */
    public static double standardDepth(OpticsSettings optics) {
        if (!optics.isWidefield()) {
            return 0;
        }
        return STANDARD_DEPTH * optics.engravedLens().axialPeriod(optics.get(OpticalParameter.WAVELENGTH));
    }

    /** The same in slices; 0 also for a plane. */
    public static double standardSlices(OpticsSettings optics) {
        return standardSlices(optics, optics.get(OpticalParameter.STEP));
    }

    /** The same in slices of another step. */
    public static double standardSlices(OpticsSettings optics, double step) {
        return step > 0 ? standardDepth(optics) / step : 0;
    }

    /** The factor on a result that was restored with this PSF at sum 1. It is 1 without standard slices. */
    public static double factor(Grid psf, double standardSlices) {
        if (standardSlices == 0 || psf.shape().nz() == 1 || !(psf.sum() > 0 && Double.isFinite(psf.sum()))) {
            return 1;
        }
        double[] light = PsfGeometry.sliceLight(psf);

        return Words.rounded(standardSlices * StatUtils.max(light) / StatUtils.sum(light));
    }
}
