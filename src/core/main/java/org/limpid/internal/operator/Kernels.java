package org.limpid.internal.operator;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * The PSFs of a stack, all of one size. Each holds for the specimen at one slice. Between two slices they are blended linearly, and
 * beyond the first and the last they stay as they are.
 *
 * @param slices rising, and counted from 0; they need not be whole, nor lie within the stack
 */
public record Kernels(List<Grid> grids, List<Double> slices) implements Serializable {
    public Kernels {
        grids = List.copyOf(grids);
        slices = List.copyOf(slices);
    }

    /** One for all slices. */
    public static Kernels of(Grid psf) {
        return new Kernels(List.of(psf), List.of(0.0));
    }

    /** Takes measured ones by their rising slices, and scales each in place, as the brightness of its bead says nothing. */
    public static Kernels ofSumOne(Map<Double, Grid> psfs) {
        psfs.values().stream().filter(psf -> psf.sum() > 0).forEach(psf -> psf.rescale(1 / psf.sum(), 0));
        return of(psfs);
    }

    /** Takes them by their rising slices. */
    public static Kernels of(Map<Double, Grid> psfs) {
        List<Grid> grids = List.copyOf(psfs.values());
        return new Kernels(grids, List.copyOf(psfs.keySet())).with(grids);
    }

    public int count() {
        return grids.size();
    }

    public Shape shape() {
        return grids.get(0).shape();
    }

    /** The one nearest to the middle of their range. */
    public Grid typical() {
        double middle = (slices.get(0) + slices.get(count() - 1)) / 2;
        return grids.get(
                slices.indexOf(Collections.min(slices, Comparator.comparingDouble(slice -> Math.abs(slice - middle)))));
    }

    /** The results may differ in size, and are then padded. */
    public Kernels map(UnaryOperator<Grid> change) {
        return with(grids.stream().map(change).toList());
    }

    /** Others at the same slices. */
    public Kernels with(List<Grid> others) {
        Shape size = Shape.of(axis ->
                others.stream().mapToInt(grid -> grid.shape().size(axis)).max().orElseThrow());
        return new Kernels(
                others.stream()
                        .map(grid -> grid.shape().equals(size) ? grid : grid.centred(size))
                        .toList(),
                slices);
    }

    /** The same at other slices. */
    public Kernels moved(DoubleUnaryOperator slice) {
        return new Kernels(grids, slices.stream().map(slice::applyAsDouble).toList());
    }

    /** The share that one of them has in the PSF of a slice. */
    public double share(int index, double slice) {
        int other = index + (slice < slices.get(index) ? -1 : 1);
        return other < 0 || other == count()
                ? 1
                : Math.max(0, (slices.get(other) - slice) / (slices.get(other) - slices.get(index)));
    }

    /** The PSF of a slice. */
    public Grid at(double slice) {
        Grid blend = new Grid(shape());
        for (int k = 0; k < count(); k++) {
            blend = share(k, slice) > 0 ? blend.plus(share(k, slice), grids.get(k)) : blend;
        }
        return blend;
    }

    /** Whether both hold the same values at the same slices. */
    public boolean isLike(Kernels other) {
        return slices.equals(other.slices)
                && shape().equals(other.shape())
                && IntStream.range(0, count())
                        .allMatch(k -> IntStream.range(0, shape().rows())
                                .allMatch(r -> Arrays.equals(
                                        grids.get(k).row(r), other.grids.get(k).row(r))));
    }
}
