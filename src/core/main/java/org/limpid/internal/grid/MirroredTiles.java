package org.limpid.internal.grid;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Cuts a volume into equal tiles with margins. Beyond the volume's edges, a margin holds its mirror image.
 *
 * @param core the part of a tile that counts
 * @param tile with the margins, which are equal on both sides or one wider behind
 */
public record MirroredTiles(Shape volume, Shape core, Shape tile) {
    /** Tiles are multiples of a unit. An axis that is no longer than two margins gets none. */
    public static MirroredTiles of(Shape volume, Shape largestCore, int[] margin, Shape unit) {
        int[] core = new int[Shape.AXES];
        int[] tile = new int[Shape.AXES];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int size = volume.size(axis);
            core[axis] = covering(size, covering(size, largestCore.size(axis)));
            int wanted = core[axis] + (size > 2 * margin[axis] ? 2 * margin[axis] : 0);
            tile[axis] = covering(wanted, unit.size(axis)) * unit.size(axis);
        }
        return new MirroredTiles(volume, Shape.of(core), Shape.of(tile));
    }

    private static int covering(int length, int piece) {
        return (length + piece - 1) / piece;
    }

    public int count() {
        return along(0) * along(1) * along(2);
    }

    private int along(int axis) {
        return covering(volume.size(axis), core.size(axis));
    }

    private int[] corner(int index) {
        return new int[] {
            index % along(0) * core.nx(),
            index / along(0) % along(1) * core.ny(),
            index / along(0) / along(1) * core.nz()
        };
    }

    private int margin(int axis) {
        return (tile.size(axis) - core.size(axis)) / 2;
    }

    public Grid cut(Grid from, int index) {
        int[] corner = corner(index);
        int[][] source = new int[Shape.AXES][];
        Arrays.setAll(
                source,
                axis -> IntStream.range(0, tile.size(axis))
                        .map(i -> Shape.reflect(corner[axis] - margin(axis) + i, volume.size(axis)))
                        .toArray());
        return Grid.of(tile, (x, y, z) -> from.get(source[0][x], source[1][y], source[2][z]));
    }

    public void paste(Grid part, int index, Grid to) {
        int[] corner = corner(index);
        for (int z = 0; z < Math.min(core.nz(), volume.nz() - corner[2]); z++) {
            for (int y = 0; y < Math.min(core.ny(), volume.ny() - corner[1]); y++) {
                System.arraycopy(
                        part.row(margin(1) + y, margin(2) + z),
                        margin(0),
                        to.row(corner[1] + y, corner[2] + z),
                        corner[0],
                        Math.min(core.nx(), volume.nx() - corner[0]));
            }
        }
    }
}
