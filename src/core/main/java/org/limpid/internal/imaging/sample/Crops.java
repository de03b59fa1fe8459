package org.limpid.internal.imaging.sample;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Observation;

/** Chooses the parts of an image that speak for it in a search. */
public final class Crops {
    private static final int PLANAR_PIXELS = 192 * 192;
    private static final int SPATIAL_PIXELS = 80 * 80 * 32;
    private static final int DEEPEST = 32;

    /** An axis up to this much longer than a crop is not worth cutting. */
    private static final double SLACK = 1.3;

    private record Tile(Observation frame, Region region, double energy) {}

    private Crops() {}

    /** The size of a crop from parts of the given size. */
    public static Shape size(Shape part) {
        int nz = cut(part.nz(), DEEPEST);
        int area = nz == 1 ? PLANAR_PIXELS : Math.min(PLANAR_PIXELS, SPATIAL_PIXELS / nz);
        int ny = cut(part.ny(), Math.max((int) Math.sqrt(area), area / part.nx()));
        return new Shape(cut(part.nx(), area / ny), ny, nz);
    }

    /**
     * Copies of {@code count} crops. The error of a result lies where its structure is, so tiles are drawn in proportion
     * to their variance, and one that holds most of it is drawn more than once.
     */
    public static List<Observation> choose(List<Observation> frames, Shape size, int count) {
        List<Tile> tiles = new ArrayList<>();
        for (Observation frame : frames) {
            for (int z : corners(frame.shape().nz(), size.nz())) {
                for (int y : corners(frame.shape().ny(), size.ny())) {
                    for (int x : corners(frame.shape().nx(), size.nx())) {
                        Region region = new Region(x, y, z, size);
                        tiles.add(new Tile(frame, region, PatchStatistics.energy(frame.pixels(), region)));
                    }
                }
            }
        }
        tiles.sort(Comparator.comparingDouble(Tile::energy));
        double total = tiles.stream().mapToDouble(Tile::energy).sum();
        List<Observation> crops = new ArrayList<>();
        double passed = 0;
        for (Tile tile : tiles) {
            passed += tile.energy;
            while (crops.size() < count && passed >= total * (crops.size() + 0.5) / count) {
                crops.add(tile.frame.crop(tile.region));
            }
        }
        return crops;
    }

    private static int cut(int length, int most) {
        return length <= SLACK * most ? length : most;
    }

    /** Tiles that cover an axis evenly. */
    private static int[] corners(int length, int side) {
        int tiles = (length + side - 1) / side;
        return IntStream.range(0, tiles)
                .map(i -> (int) ((long) i * (length - side) / Math.max(1, tiles - 1)))
                .toArray();
    }
}
