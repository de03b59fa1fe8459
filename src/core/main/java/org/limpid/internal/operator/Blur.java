package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.fourier.FftConvolution;
import org.limpid.internal.fourier.Ring;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** True convolution with a PSF of any size, whose centre is at {@code size / 2} on each axis. */
public final class Blur implements FieldOperator {
    /** Up to this many taps, direct sums are faster than transforms. */
    private static final int MOST_DIRECT_TAPS = 27;

    private final Shape domain;
    private final Shape range;
    private final int[] corner = new int[Shape.AXES];
    private final Pass forward;
    private final Pass adjoint;

    @FunctionalInterface
    private interface Pass {
        void run(Grid input, Grid output);
    }

    public Blur(Shape image, Grid psf, Extension extension, Workers workers) {
        this(image, psf, extension, workers, MOST_DIRECT_TAPS);
    }

    Blur(Shape image, Grid psf, Extension extension, Workers workers, int mostDirectTaps) {
        Support support = Support.of(psf);
        Grid kernel = psf.crop(support.first, support.shape());
        Ring[] rings = new Ring[Shape.AXES];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int taps = kernel.shape().size(axis);
            int centre = psf.shape().size(axis) / 2 - support.first[axis];
            rings[axis] = extension.ring(axis, image.size(axis), taps, centre);
            corner[axis] = extension == Extension.UNKNOWN ? taps - 1 - centre : 0;
        }
        domain = Shape.of(Arrays.stream(rings).mapToInt(Ring::inputs).toArray());
        range = image;
        // Transforms cover the margin too, which is most of the rows if the image is a mere line.
        if (kernel.shape().count() <= (long) mostDirectTaps * (domain.rows() / image.rows())) {
            forward = new DirectConvolution(kernel, rings, false, workers)::apply;
            adjoint = new DirectConvolution(kernel, rings, true, workers)::apply;
        } else {
            FftConvolution engine = new FftConvolution(kernel, rings, workers);
            forward = engine::apply;
            adjoint = engine::applyAdjoint;
        }
    }

    @Override
    public Shape domain() {
        return domain;
    }

    @Override
    public Shape range() {
        return range;
    }

    @Override
    public void apply(Grid x, Grid out) {
        forward.run(x, out);
    }

    @Override
    public void applyAdjoint(Grid y, Grid out) {
        adjoint.run(y, out);
    }

    @Override
    public int margin(int axis) {
        return corner[axis];
    }

    /** The smallest box that holds a PSF's centre and all its taps that are not zero. */
    private static final class Support {
        private final int[] first = new int[Shape.AXES];
        private final int[] last = new int[Shape.AXES];

        static Support of(Grid psf) {
            Shape shape = psf.shape();
            Support support = new Support();
            Arrays.setAll(support.first, axis -> shape.size(axis) / 2);
            Arrays.setAll(support.last, axis -> shape.size(axis) / 2);
            for (int r = 0; r < shape.rows(); r++) {
                for (int x = 0; x < shape.nx(); x++) {
                    if (psf.row(r)[x] != 0) {
                        support.include(0, x);
                        support.include(1, r % shape.ny());
                        support.include(2, r / shape.ny());
                    }
                }
            }
            return support;
        }

        private void include(int axis, int position) {
            first[axis] = Math.min(first[axis], position);
            last[axis] = Math.max(last[axis], position);
        }

        Shape shape() {
            return new Shape(last[0] - first[0] + 1, last[1] - first[1] + 1, last[2] - first[2] + 1);
        }
    }
}
