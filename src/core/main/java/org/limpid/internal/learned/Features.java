package org.limpid.internal.learned;

import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Workers;

/**
 * Planes of one size. Each lies in one array, with zeros between its rows and around them, so that a neighbour is always the
 * same distance away.
 */
final class Features {
    final int width;
    final int height;
    final float[][] planes;

    Features(int count, int width, int height) {
        this.width = width;
        this.height = height;
        planes = new float[count][(height + 2) * stride() + 1];
    }

    int stride() {
        return width + 1;
    }

    /** Where a row starts. */
    int start(int y) {
        return (y + 1) * stride() + 1;
    }

    /** With zeros for what is negative. */
    Features rectified(Workers workers) {
        Features out = new Features(planes.length, width, height);
        workers.run(planes.length, (p, worker) -> Rows.atLeast(out.planes[p], planes[p], 0));
        return out;
    }

    /** Each plane becomes four of half the width and height, one for each corner of a square of pixels. */
    Features folded(Workers workers) {
        Features out = new Features(4 * planes.length, width / 2, height / 2);
        workers.run(out.planes.length, (p, worker) -> {
            for (int y = 0; y < out.height; y++) {
                for (int x = 0, from = corner(p, y), to = out.start(y); x < out.width; x++) {
                    out.planes[p][to + x] = planes[p / 4][from + 2 * x];
                }
            }
        });
        return out;
    }

    /** Adds what would be {@linkplain #folded folded} into the given planes. */
    void addUnfolded(Features folded, Workers workers) {
        workers.run(planes.length, (own, worker) -> {
            for (int p = 4 * own; p < 4 * own + 4; p++) {
                for (int y = 0; y < folded.height; y++) {
                    for (int x = 0, from = folded.start(y), to = corner(p, y); x < folded.width; x++) {
                        planes[own][to + 2 * x] += folded.planes[p][from + x];
                    }
                }
            }
        });
    }

    /** Where a row of a folded plane starts. */
    private int corner(int plane, int y) {
        return start(2 * y + plane / 2 % 2) + plane % 2;
    }
}
