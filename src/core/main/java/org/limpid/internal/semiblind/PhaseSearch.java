package org.limpid.internal.semiblind;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.tune.CrossValidation;
import org.limpid.internal.tune.Score;

/**
 * Estimates the coefficients of the modes that make a PSF lopsided, such as coma, and every aberration of a 3D PSF.
 * They change the phase of its transform, which an image's power spectrum does not show. But only under the right
 * phase can a specimen that is sharp and nowhere negative explain the image, so held-out pixels do.
 */
final class PhaseSearch {
    /** A mode is lopsided if its correlation with its own image through the centre is below this. */
    private static final double EVEN = 0.5;

    /** A probe changes the PSF by this share of its norm. */
    private static final double PROBE = 0.15;

    /** In probes: the longest step of a round, and the one below which a mode has settled. */
    private static final double LONGEST = 2;

    private static final double SETTLED = 0.5;
    private static final int ROUNDS = 3;

    /** A mode moves only if its two probes differ by this many standard errors. */
    private static final double SIGNIFICANT = 2;

    private final Structure structure;
    private final CrossValidation validation;
    private final Runnable beforeEachStep;

    /** The runnable may cancel the search by throwing. */
    PhaseSearch(Structure structure, CrossValidation validation, Runnable beforeEachStep) {
        this.structure = structure;
        this.validation = validation;
        this.beforeEachStep = beforeEachStep;
    }

    /** The modes that it estimates. */
    static List<Integer> lopsided(Structure structure) {
        return IntStream.range(0, structure.size())
                .filter(i -> !structure.relative()
                        && evenness(structure.modes().get(i).grid()) < EVEN)
                .boxed()
                .toList();
    }

    /**
     * Moves each lopsided mode to the vertex of the parabola through three scores, in a few rounds.
     *
     * @param start the score of {@code from}, whose plan is kept
     * @param most the largest size that a coefficient may take
     */
    double[] refined(double[] from, Score start, double most) {
        double[] y = from.clone();
        List<Integer> moving = lopsided(structure);
        Score near = start;
        for (int round = 0; round < ROUNDS && !moving.isEmpty(); round++) {
            near = score(y, near);
            // Once more, to converge as far as the probes, which start from the same solution.
            double here = score(y, near).loss();
            double[] next = y.clone();
            List<Integer> unsettled = new ArrayList<>();
            for (int i : moving) {
                double probe = PROBE
                        * Math.sqrt(Norms.squaredNorm(structure.psf())
                                / structure.modes().get(i).energy());
                double step = step(score(moved(y, i, -probe), near), here, score(moved(y, i, probe), near));
                next[i] = Math.max(-most, Math.min(most, y[i] + step * probe));
                if (Math.abs(next[i] - y[i]) > SETTLED * probe) {
                    unsettled.add(i);
                }
            }
            y = next;
            moving = unsettled;
        }
        return y;
    }

    /** In probes. */
    private static double step(Score behind, double here, Score ahead) {
        if (Math.abs(ahead.leadOver(behind)) < SIGNIFICANT) {
            return 0;
        }
        double fall = (behind.loss() - ahead.loss()) / 2;
        return fall / Math.max(behind.loss() - 2 * here + ahead.loss(), Math.abs(fall) / LONGEST);
    }

    private Score score(double[] y, Score near) {
        return validation.roughScore(near.plan().withPsf(structure.physical(y)), near, done -> beforeEachStep.run());
    }

    private static double[] moved(double[] y, int mode, double step) {
        double[] moved = y.clone();
        moved[mode] += step;
        return moved;
    }

    private static double evenness(Grid mode) {
        Shape shape = mode.shape();
        Shape odd = new Shape(shape.nx() | 1, shape.ny() | 1, shape.nz() | 1);
        Grid centred = mode.centred(odd);
        Grid mirrored = Grid.of(odd, (x, y, z) -> centred.get(odd.nx() - 1 - x, odd.ny() - 1 - y, odd.nz() - 1 - z));
        return 1 - Norms.squaredDistance(centred, mirrored) / (2 * Norms.squaredNorm(mode));
    }
}
