package org.limpid.internal.imaging.psf;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** A composite Gauss-Legendre rule on [0, 1]. */
final class Quadrature {
    private static final int HIGHEST_ORDER = 16;
    private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();

    final double[] nodes;
    final double[] weights;

    /** A rule for an integrand that goes through at most so many cycles. */
    Quadrature(double cycles) {
        int needed = 3 + (int) Math.ceil(3 * cycles);
        int panels = (needed + HIGHEST_ORDER - 1) / HIGHEST_ORDER;
        int order = panels == 1 ? needed : HIGHEST_ORDER;
        GaussIntegrator rule = RULES.legendre(order);
        nodes = new double[panels * order];
        weights = new double[nodes.length];
        for (int i = 0; i < nodes.length; i++) {
            int panel = i / order;
            nodes[i] = (panel + (rule.getPoint(i % order) + 1) / 2) / panels;
            weights[i] = rule.getWeight(i % order) / 2 / panels;
        }
    }
}
