package org.limpid.plugins.internal.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.imaging.sample.PatchStatistics;

/**
 * Flat views of a volume of any size, which is read a piece at a time.
 *
 * @param bin the side, in pixels, of the squares that become one in a view
 */
public record Views(Source volume, int bin) {
    /** The pixels that are read at once. */
    private static final int PIECE = 1 << 21;

    /** With so many pixels at most along x and y. */
    public static Views within(Source volume, int side) {
        return new Views(volume, (Math.max(volume.shape().nx(), volume.shape().ny()) + side - 1) / side);
    }

    public static Grid slice(Grid grid, int z) {
        return grid.crop(
                new int[] {0, 0, z}, new Shape(grid.shape().nx(), grid.shape().ny(), 1));
    }

    /** XZ, with the first slice on top. */
    public static Grid section(Grid grid, int y) {
        return Grid.of(new Shape(grid.shape().nx(), grid.shape().nz(), 1), (x, z, only) -> grid.get(x, y, z));
    }

    /** The row of a plane that has the most contrast, away from its edges. */
    public static int richestRow(Grid plane) {
        int rim = plane.shape().ny() / 8;
        return IntStream.range(rim, plane.shape().ny() - rim)
                .boxed()
                .max(Comparator.comparingDouble(y -> PatchStatistics.energy(
                        plane, new Region(0, y, 0, new Shape(plane.shape().nx(), 1, 1)))))
                .orElseThrow();
    }

    public Grid slice(int z) {
        Shape whole = volume.shape();
        int rows = bin * Math.max(1, PIECE / whole.nx() / bin);
        List<float[]> binned = new ArrayList<>();
        for (int y = 0; y < whole.ny(); y += rows) {
            Grid band =
                    binned(volume.read(new Region(0, y, z, new Shape(whole.nx(), Math.min(rows, whole.ny() - y), 1))));
            IntStream.range(0, band.shape().ny()).mapToObj(band::row).forEach(binned::add);
        }
        return Grid.ofRows(new Shape(binned.get(0).length, binned.size(), 1), binned::get);
    }

    /** XZ through a row of the views. */
    public Grid section(int row) {
        Shape whole = volume.shape();
        Shape band = new Shape(whole.nx(), Math.min(bin, whole.ny() - row * bin), 1);
        List<float[]> rows = IntStream.range(0, whole.nz())
                .mapToObj(z ->
                        binned(volume.read(new Region(0, row * bin, z, band))).row(0))
                .toList();
        return Grid.ofRows(new Shape(rows.get(0).length, rows.size(), 1), rows::get);
    }

    /** The maximum along z, over so many evenly spread slices at most. The visitor gets each with its place. */
    public Grid projection(int mostSlices, ObjIntConsumer<Grid> visitor) {
        int depth = volume.shape().nz();
        int count = Math.min(mostSlices, depth);
        Grid top = null;
        for (int i = 0; i < count; i++) {
            int z = (int) ((i + 0.5) * depth / count);
            Grid slice = slice(z);
            visitor.accept(slice, z);
            Grid before = top;
            top = before == null
                    ? slice
                    : Grid.of(
                            slice.shape(),
                            (x, y, only) -> slice.get(x, y, 0) > before.get(x, y, 0) || Float.isNaN(before.get(x, y, 0))
                                    ? slice.get(x, y, 0)
                                    : before.get(x, y, 0));
        }
        return top;
    }

    public Grid projection() {
        return projection(Integer.MAX_VALUE, (slice, z) -> {});
    }

    private Grid binned(Grid plane) {
        Shape shape = plane.shape();
        return bin == 1
                ? plane
                : Grid.of(new Shape((shape.nx() + bin - 1) / bin, (shape.ny() + bin - 1) / bin, 1), (x, y, z) -> {
                    double sum = 0;
                    int count = 0;
                    for (int j = y * bin; j < Math.min(shape.ny(), (y + 1) * bin); j++) {
                        for (int i = x * bin; i < Math.min(shape.nx(), (x + 1) * bin); i++, count++) {
                            sum += plane.get(i, j, 0);
                        }
                    }
                    return sum / count;
                });
    }
}
