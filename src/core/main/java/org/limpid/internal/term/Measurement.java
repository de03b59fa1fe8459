package org.limpid.internal.term;

import org.limpid.internal.grid.Grid;

/**
 * What a data term is fitted to.
 *
 * @param data the measured values g, all finite
 * @param mask 1 where a pixel counts and 0 where it does not, or null when all count
 * @param background the constant that is added to every prediction
 */
public record Measurement(Grid data, Grid mask, double background) {}
