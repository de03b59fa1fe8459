package org.limpid.plugins.internal.run;

import org.limpid.internal.plan.Settings;

/**
 * The options of a deconvolution for one channel.
 *
 * @param threads as given, for wherever the tiles are restored
 */
public record DeconvolutionRequest(Settings settings, int threads) {
    boolean searches() {
        return settings.weight().isEmpty();
    }
}
