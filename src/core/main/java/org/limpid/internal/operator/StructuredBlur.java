package org.limpid.internal.operator;

import java.util.Arrays;
import java.util.List;
import org.limpid.internal.fourier.Sizes;
import org.limpid.internal.fourier.Spectrum;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** The blurs of a {@link Structure}, which all have one domain. */
public final class StructuredBlur {
    /** A blur trims taps of zero, and its domain with them. One of this size counts, yet is lost in any sum. */
    private static final float TRACE = 1e-20f;

    /** The blurs of the modes are kept while their images have at most this many samples in all. */
    private static final long MOST_KEPT = 1 << 24;

    private final Shape image;
    private final Structure structure;
    private final Extension extension;
    private final Workers workers;

    /** The corners of the box that holds the taps of the PSF and of all modes. */
    private final int[] first = new int[Shape.AXES];

    private final int[] last = new int[Shape.AXES];
    private final Blur[] kept;

    public StructuredBlur(Shape image, Structure structure, Extension extension, Workers workers) {
        this.image = image;
        this.structure = structure;
        this.extension = extension;
        this.workers = workers;
        Arrays.setAll(first, axis -> structure.psf().shape().size(axis) / 2);
        Arrays.setAll(last, axis -> first[axis]);
        include(structure.psf());
        structure.modes().forEach(mode -> include(mode.grid()));
        kept = new Blur[structure.size() * circle().count() <= MOST_KEPT ? structure.size() : 0];
        Arrays.setAll(kept, i -> blur(structure.modes().get(i).grid()));
    }

    public int modes() {
        return structure.size();
    }

    /** A + sum(y[i] A[i]). */
    public Blur at(double[] y) {
        return blur(structure.with(y));
    }

    /** A[i]. */
    public Blur mode(int i) {
        return kept.length > 0 ? kept[i] : blur(structure.modes().get(i).grid());
    }

    /**
     * The square of the norm of {@code at(y)}. It is exact under a periodic boundary, and under a reflexive one for a
     * PSF that is not negative and is its own mirror image. Otherwise it is a bound from above.
     */
    public double squaredNorm(double[] y) {
        Grid psf = structure.with(y);
        Grid size = Grid.of(psf.shape(), (i, j, k) -> Math.abs(psf.get(i, j, k)));
        if (extension == Extension.REFLEXIVE) {
            // Schur's test: the largest sum of a row times the largest sum of a column.
            Grid columns = new Grid(image);
            blur(size).applyAdjoint(Grid.filled(image, 1), columns);
            return size.sum() * columns.max();
        }
        if (psf.min() >= 0) {
            return size.sum() * size.sum();
        }
        // The matrix is circulant, or a block of one that is.
        return new Spectrum(psf, extension == Extension.PERIODIC ? image : circle()).greatestPower();
    }

    /** A new grid of the size of the domain: the image, and its mirror images in the margin if there is one. */
    public Grid extended(Grid field) {
        if (extension != Extension.UNKNOWN) {
            return field.copy();
        }
        int[] margin = new int[Shape.AXES];
        int[] sizes = new int[Shape.AXES];
        Arrays.setAll(margin, axis -> last[axis] - structure.psf().shape().size(axis) / 2);
        Arrays.setAll(sizes, axis -> image.size(axis) + last[axis] - first[axis]);
        return Grid.of(
                Shape.of(sizes),
                (x, y, z) -> field.get(
                        Shape.reflect(x - margin[0], image.nx()),
                        Shape.reflect(y - margin[1], image.ny()),
                        Shape.reflect(z - margin[2], image.nz())));
    }

    /** A size on which the convolution does not wrap round. */
    private Shape circle() {
        return Shape.of(axis -> Sizes.atLeast(image.size(axis) + last[axis] - first[axis], 0));
    }

    private Blur blur(Grid kernel) {
        for (int[] corner : List.of(first, last)) {
            if (extension == Extension.UNKNOWN && kernel.get(corner[0], corner[1], corner[2]) == 0) {
                kernel.set(corner[0], corner[1], corner[2], TRACE);
            }
        }
        return new Blur(image, kernel, extension, workers);
    }

    private void include(Grid kernel) {
        Shape shape = kernel.shape();
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                if (kernel.row(r)[x] != 0) {
                    include(0, x);
                    include(1, r % shape.ny());
                    include(2, r / shape.ny());
                }
            }
        }
    }

    private void include(int axis, int position) {
        first[axis] = Math.min(first[axis], position);
        last[axis] = Math.max(last[axis], position);
    }
}
