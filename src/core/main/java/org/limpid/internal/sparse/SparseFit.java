package org.limpid.internal.sparse;

import org.limpid.internal.frame.Synthesis;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;

/**
 * The regularised least squares of Elad, Matalon and Zibulevsky: |A z - b|^2 + sum of w[j] rho(z[j]).
 *
 * @param weights finite, and not negative
 */
public record SparseFit(Synthesis operator, Grid data, Bands weights, Shrinkage penalty) {}
