package org.limpid.plugins.internal.run;

import java.util.List;
import java.util.Optional;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.io.internal.imagej.Hyperstack;

/** What a user gave for one channel. Without a PSF, one is computed. */
public record GivenPsf(Optional<Hyperstack> psf, GivenOptics optics, Layout layout, Optional<List<Double>> depths) {
    boolean variesWithDepth() {
        return optics.has(OpticalParameter.FIRST_DEPTH);
    }
}
