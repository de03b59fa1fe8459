package org.limpid.internal.run;

import java.util.Map;
import org.limpid.internal.grid.Grid;

/**
 * An image and its PSF, found together.
 *
 * @param estimates the figures that describe the PSF, by name
 */
public record JointResult(Result result, Grid psf, boolean keptPsf, Map<String, Double> estimates) {}
