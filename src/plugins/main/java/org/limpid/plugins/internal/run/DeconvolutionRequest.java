package org.limpid.plugins.internal.run;

import java.util.Optional;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.plan.Settings;

/**
 * The options of a deconvolution.
 *
 * @param threads as given, for wherever the tiles are restored
 * @param tile empty if it is automatic
 */
public record DeconvolutionRequest(Settings settings, int threads, Optional<Shape> tile) {
    boolean searches() {
        return settings.weight().isEmpty();
    }
}
