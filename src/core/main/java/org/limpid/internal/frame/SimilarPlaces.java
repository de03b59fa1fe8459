package org.limpid.internal.frame;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * Moves an estimate towards the mean of the noisy pixels around which it looks the same. That finds what repeats along
 * an edge or a texture, which no fixed frame has atoms for. Images wrap around, and their noise has the variance 1.
 */
public final class SimilarPlaces {
    /** How far the search reaches in a plane, and in a stack, where it takes in the next slices too. */
    private static final int IN_PLANES = 5;

    private static final int IN_STACKS = 3;

    /** Patches reach this far from their middle. */
    private static final int RIM = 2;

    private static final int SIDE = 2 * RIM + 1;

    /** The mean squared difference of two patches at which a pixel counts about a third. */
    private static final double TOLERANCE = 0.3;

    /** The share of the way that is gone to a mean without noise, and the noise at which it is half of that. */
    private static final float MOST = 0.7f;

    private static final float HALVING = 0.125f;

    private final Grid noisy;
    private final Grid estimate;
    private final float noise;

    /** Takes by how much correlation raises the variance of a mean of neighbours. */
    public SimilarPlaces(Grid noisy, Grid estimate, double correlation) {
        this.noisy = noisy;
        this.estimate = estimate;
        noise = (float) correlation;
    }

    public Grid refined(Workers workers) {
        Shape shape = noisy.shape();
        Grid out = new Grid(shape);
        int chunks = (shape.ny() + Strip.HEIGHT - 1) / Strip.HEIGHT;
        workers.run(chunks * shape.nz(), (index, worker) -> new Strip(index % chunks, index / chunks).refine(out));
        return out;
    }

    /** A few rows of a slice, and their sums. */
    private final class Strip {
        static final int HEIGHT = 16;

        private final Shape shape = noisy.shape();
        private final int top;
        private final int z;
        private final float[][] weights;
        private final float[][] squares;
        private final float[][] values;
        private final float[][] distances;
        private final float[] sum = new float[shape.nx()];
        private final float[] weight = new float[shape.nx()];
        private final float[] shifted = new float[shape.nx()];

        Strip(int chunk, int z) {
            top = chunk * HEIGHT;
            this.z = z;
            int height = Math.min(HEIGHT, shape.ny() - top);
            weights = new float[height][shape.nx()];
            squares = new float[height][shape.nx()];
            values = new float[height][shape.nx()];
            distances = new float[height + 2 * RIM][shape.nx()];
        }

        void refine(Grid out) {
            int reach = shape.nz() > 1 ? IN_STACKS : IN_PLANES;
            int across = Math.min(reach, (shape.nx() - 1) / 2);
            int down = Math.min(reach, (shape.ny() - 1) / 2);
            int deep = Math.min(1, (shape.nz() - 1) / 2);
            for (int dz = -deep; dz <= deep; dz++) {
                for (int dy = -down; dy <= down; dy++) {
                    for (int dx = -across; dx <= across; dx++) {
                        compare(dx, dy, dz);
                    }
                }
            }
            for (int y = 0; y < weights.length; y++) {
                float[] before = estimate.row(top + y, z);
                for (int x = 0; x < before.length; x++) {
                    float variance = noise * squares[y][x] / (weights[y][x] * weights[y][x]);
                    out.row(top + y, z)[x] =
                            before[x] + MOST / (1 + variance / HALVING) * (values[y][x] / weights[y][x] - before[x]);
                }
            }
        }

        private void compare(int dx, int dy, int dz) {
            for (int y = 0; y < distances.length; y++) {
                shift(row(estimate, y - RIM + dy, dz), dx);
                Rows.difference(distances[y], 1, shifted, row(estimate, y - RIM, 0));
                Rows.multiply(distances[y], distances[y], distances[y]);
            }
            for (int y = 0; y < weights.length; y++) {
                Rows.combine(sum, distances[y], 1, distances[y + 1]);
                for (int j = 2; j < SIDE; j++) {
                    Rows.add(sum, distances[y + j]);
                }
                Rows.copy(weight, sum);
                for (int i = 1; i <= RIM; i++) {
                    Rows.add(weight, shift(sum, i));
                    Rows.add(weight, shift(sum, -i));
                }
                fade(weight);
                Rows.add(weights[y], weight);
                Rows.addProduct(squares[y], weight, weight);
                Rows.addProduct(values[y], weight, shift(row(noisy, y + dy, dz), dx));
            }
        }

        private float[] row(Grid grid, int y, int dz) {
            return grid.row(Math.floorMod(top + y, shape.ny()), Math.floorMod(z + dz, shape.nz()));
        }

        private float[] shift(float[] row, int by) {
            Mixing.rotate(row, Math.floorMod(by, row.length), shifted);
            return shifted;
        }
    }

    /** Nearly an exponential of the sum over a patch, but cheap. The floor keeps squares from turning subnormal. */
    private static void fade(float[] sums) {
        float scale = (float) (1 / (8 * TOLERANCE * SIDE * SIDE));
        for (int i = 0; i < sums.length; i++) {
            float t = Math.max(1 - scale * sums[i], 0.01f);
            t *= t;
            t *= t;
            sums[i] = t * t;
        }
    }
}
