package org.limpid.internal.tune;

import java.util.Arrays;
import java.util.Random;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.noise.NoiseSurvey;

/**
 * The blocks of pixels that a search leaves out. Only the middle of each is scored: noise that is correlated with the
 * fitted pixels would reward a weight that follows it. Blocks are no larger than that needs, as a large hole tests
 * how well a prior fills holes, which says less of how well it restores.
 *
 * @param rimX the pixels that are left out on either side of the middle one, along x
 */
record Holes(int rimX, int rimY) {
    /** Noise counts as correlated from here on. */
    static final double CORRELATED = 0.06;

    /** From here on it reaches the next pixel but one. */
    private static final double FAR = 0.55;

    /** A block lies somewhere in each cell of this many times its area. */
    private static final int CELL = 9;

    static Holes suiting(NoiseSurvey survey) {
        return survey.texture() == NoiseSurvey.Texture.PROCESSED
                ? new Holes(3, 3)
                : new Holes(rim(survey.correlation(0)), rim(survey.correlation(1)));
    }

    /** The pixels for each one that is scored. */
    int spacing() {
        return CELL * (2 * rimX + 1) * (2 * rimY + 1);
    }

    /** Makes holes of NaN in the counts, so many times over, and returns their middles, with NaN elsewhere. */
    Grid punch(Grid counts, int times, Random random) {
        Grid scored = Grid.filled(counts.shape(), Double.NaN);
        for (int i = 0; i < times; i++) {
            punch(counts, scored, random);
        }
        return scored;
    }

    private void punch(Grid counts, Grid scored, Random random) {
        Shape shape = counts.shape();
        int sideX = Math.min(2 * rimX + 1, shape.nx());
        int sideY = Math.min(2 * rimY + 1, shape.ny());
        int cellY = Math.min(shape.ny(), sideY * CELL / Math.min(3, shape.nx() / sideX));
        int cellX = Math.min(shape.nx(), sideX * CELL / Math.min(3, cellY / sideY));
        // Slices too small for a whole cell take turns.
        int turns = Math.max(1, CELL * sideX * sideY / (cellX * cellY));
        for (int z = 0; z < shape.nz(); z++) {
            for (int y0 = 0; y0 + cellY <= shape.ny(); y0 += cellY) {
                for (int x0 = 0; x0 + cellX <= shape.nx(); x0 += cellX) {
                    int left = x0 + random.nextInt(cellX - sideX + 1);
                    int top = y0 + random.nextInt(cellY - sideY + 1);
                    if (random.nextInt(turns) == 0) {
                        float middle = counts.get(left + sideX / 2, top + sideY / 2, z);
                        if (!Float.isNaN(middle)) {
                            scored.set(left + sideX / 2, top + sideY / 2, z, middle);
                        }
                        for (int y = top; y < top + sideY; y++) {
                            Arrays.fill(counts.row(y, z), left, left + sideX, Float.NaN);
                        }
                    }
                }
            }
        }
    }

    private static int rim(double correlation) {
        return correlation > FAR ? 2 : correlation > CORRELATED ? 1 : 0;
    }
}
