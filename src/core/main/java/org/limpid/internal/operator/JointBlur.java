package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.fourier.FftConvolution;
import org.limpid.internal.fourier.Ring;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * The convolution h * x = H x = X h, in which both the image x and the PSF h change. Unlike a {@link Blur} it keeps
 * every tap, as one that is zero now may not stay so.
 */
public final class JointBlur {

    private final Shape range;
    private final int[] corner = new int[Shape.AXES];
    private final Factor onImage;
    private final Factor onPsf;

    /** Whether a pixel can see one sample of the image through two taps. */
    private final boolean folds;

    private double convolutions;

    public JointBlur(Shape image, Shape psf, Extension extension, Workers workers) {
        range = image;
        Ring[] ofImage = new Ring[Shape.AXES];
        Ring[] ofPsf = new Ring[Shape.AXES];
        boolean wraps = false;
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int taps = psf.size(axis);
            ofImage[axis] = extension.ring(axis, image.size(axis), taps, taps / 2, taps);
            ofPsf[axis] = ofImage[axis].ofTaps(taps);
            corner[axis] = extension == Extension.UNKNOWN ? taps - 1 - taps / 2 : 0;
            wraps |= taps > image.size(axis);
        }
        folds = extension == Extension.REFLEXIVE || (extension == Extension.PERIODIC && wraps);
        onImage = new Factor(ofImage, ofPsf, workers);
        onPsf = new Factor(ofPsf, ofImage, workers);
    }

    /** H, once a PSF is fixed. */
    public Factor onImage() {
        return onImage;
    }

    /** X, once an image is fixed. */
    public Factor onPsf() {
        return onPsf;
    }

    /** A copy of the part of x that lies in the field of view. */
    public Grid fieldOfView(Grid x) {
        return x.crop(corner, range);
    }

    /** The position in x of the first pixel of the field of view, along an axis. */
    public int margin(int axis) {
        return corner[axis];
    }

    /** The work so far. Fixing a factor takes one transform of a convolution's two, and counts as half. */
    public double convolutions() {
        return convolutions;
    }

    /** The convolution as a linear map of one factor, with the other fixed. */
    public final class Factor implements LinearOperator {

        private final FftConvolution engine;
        private final Ring[] layout;
        private final Shape domain;
        private Grid fixed;

        private Factor(Ring[] rings, Ring[] layout, Workers workers) {
            this.layout = layout;
            engine = new FftConvolution(rings, workers);
            domain = Shape.of(Arrays.stream(rings).mapToInt(Ring::inputs).toArray());
        }

        /** Sets the other factor. It must not change while this map is in use. */
        public void fix(Grid other) {
            convolutions += 0.5;
            fixed = other;
            engine.setKernel(other, layout);
        }

        /**
         * A bound on the square of the norm, for a fixed factor that is nowhere negative. It is exact for a periodic
         * image and a PSF of the same size.
         */
        public double squaredNorm() {
            if (folds) {
                // Schur's test: the largest row sum times the largest column sum.
                Grid rowSums = new Grid(range);
                Grid columnSums = new Grid(domain);
                apply(Grid.filled(domain, 1), rowSums);
                applyAdjoint(Grid.filled(range, 1), columnSums);
                return (double) rowSums.max() * columnSums.max();
            }
            // No column sums to more than the fixed factor. A row holds at most as many of its samples as there are
            // unknowns, which is far less than all of them for a small PSF.
            double sum = fixed.sum();
            return sum * (this == onPsf ? Math.min(sum, (double) domain.count() * fixed.max()) : sum);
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
            convolutions++;
            engine.apply(x, out);
        }

        @Override
        public void applyAdjoint(Grid y, Grid out) {
            convolutions++;
            engine.applyAdjoint(y, out);
        }
    }
}
