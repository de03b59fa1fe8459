package org.limpid.internal.imaging.layout;

import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.imaging.psf.Resampling;

/**
 * The grid of a result, beside that of its image.
 *
 * @param factors how many of its samples make a voxel
 * @param axis the one along which its slices are moved to stand upright
 * @param shear by how many samples each is moved further than the one before; 0 if none are
 */
public record Framing(Shape image, Shape factors, int axis, double shear) implements Serializable {
    public static Framing plain(Shape image) {
        return new Framing(image, Shape.ONE, 0, 0);
    }

    public boolean isPlain() {
        return factors.equals(Shape.ONE) && shear == 0;
    }

    /** Whether a part of the image must span an axis. */
    public boolean joins(int along) {
        return shear != 0 && along == axis;
    }

    public Shape shape() {
        return of(Region.whole(image)).size();
    }

    /** Where the result for a part of the image lies. */
    public Region of(Region part) {
        Region fine = part.times(factors);

        return new Region(
                fine.x(),
                fine.y(),
                fine.z(),
                Shape.of(along -> fine.size().size(along) + (along == axis ? wedge() : 0)));
    }

    /** A part of the image whose result holds a region. */
    private Region covering(Region region) {
        int[] from = region.corner();
        int[] to = new int[Shape.AXES];
        for (int along = 0; along < Shape.AXES; along++) {
            int factor = factors.size(along);
            to[along] = joins(along)
                    ? image.size(along)
                    : (from[along] + region.size().size(along) - 1) / factor + 1;
            from[along] = joins(along) ? 0 : from[along] / factor;
        }
        return Region.between(from, to);
    }

    /** Takes the unknowns of a part, whose slices are displaced by whole samples, and may return them. What no slice has seen is 0. */
    public Grid upright(Grid fine, Region part) {
        return moved(fine, part, slice -> (double) Math.round(shear * slice));
    }

    /** The pixels of a part as they are, in the place of a result. */
    public Grid unrestored(Grid pixels, Region part) {
        return moved(enlarged(pixels, factors), part, slice -> shear * slice);
    }

    private Grid moved(Grid fine, Region part, IntToDoubleFunction distance) {
        if (shear == 0) {
            return fine;
        }
        Region place = of(part);
        int first = shear < 0 ? wedge() : 0;
        return Grid.stacked(IntStream.range(0, place.size().nz())
                .mapToObj(z -> Resampling.moved(
                        fine.slices(z, 1),
                        axis,
                        place.size().size(axis),
                        first + distance.applyAsDouble(place.z() + z)))
                .toList());
    }

    /** The same for any region of the result. */
    public Grid unrestored(Source pixels, Region region) {
        Region part = covering(region);
        return unrestored(pixels.read(part), part).crop(region.within(of(part)).corner(), region.size());
    }

    /** The mean of the samples in each voxel. It may be the same grid. */
    public Grid pooled(Grid fine) {
        return factors.equals(Shape.ONE)
                ? fine
                : Grid.of(
                        Shape.of(along -> fine.shape().size(along) / factors.size(along)),
                        (x, y, z) -> fine.crop(
                                        new Region(x, y, z, Shape.ONE)
                                                .times(factors)
                                                .corner(),
                                        factors)
                                .mean());
    }

    /** With each voxel repeated. It may be the same grid. */
    private static Grid enlarged(Grid pixels, Shape factors) {
        return factors.equals(Shape.ONE)
                ? pixels
                : Grid.of(
                        pixels.shape().times(factors),
                        (x, y, z) -> pixels.get(x / factors.nx(), y / factors.ny(), z / factors.nz()));
    }

    /** By how many samples it is longer than a slice. */
    private int wedge() {
        return (int) Math.ceil(Math.abs(shear) * (image.nz() * factors.nz() - 1) - 1e-4);
    }
}
