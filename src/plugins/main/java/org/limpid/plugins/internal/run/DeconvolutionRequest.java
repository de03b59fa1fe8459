package org.limpid.plugins.internal.run;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.limpid.internal.grid.Shape;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;

/**
 * The options of a deconvolution, with those that bear on its tiles at hand.
 *
 * @param settings yields a new builder for each call
 * @param searches whether the weight is automatic
 * @param saturation empty if it is automatic
 * @param tile likewise
 */
public record DeconvolutionRequest(
        Supplier<Deconvolution.Builder> settings,
        boolean searches,
        Boundary boundary,
        OptionalDouble saturation,
        int threads,
        Optional<Shape> tile) {}
