package org.limpid.bench;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;

/** Limpid's whole periodic convolution: loading, both transforms, the product and storing. */
final class LimpidContender implements Contender {
    private final Workers workers;
    private final Blur blur;
    private final Grid image;
    private final Grid blurred;

    LimpidContender(Grid image, int threads) {
        this.image = image;
        blurred = new Grid(image.shape());
        workers = new Workers(threads);
        // Wide enough for the transforms to be used, and so near a point that the peers' round trip checks the result.
        Grid psf = Grid.filled(new Shape(33, 33, 1), 1e-9);
        psf.set(16, 16, 0, 1);
        blur = new Blur(image.shape(), psf, Extension.PERIODIC, workers);
    }

    @Override
    public void convolve() {
        blur.apply(image, blurred);
    }

    @Override
    public Grid result() {
        return blurred;
    }

    @Override
    public void close() {
        workers.close();
    }
}
