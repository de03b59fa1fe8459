package org.limpid.bench;

import org.jtransforms.fft.FloatFFT_2D;
import org.jtransforms.fft.FloatFFT_3D;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * JTransforms in single precision, in place. Its packed real transforms need powers of two; other sizes take its
 * complex ones, as its users must. As for FFTW, only the two transforms are timed.
 */
final class JTransformsContender implements Contender {
    private final Shape shape;
    private final int floatsPerSample;
    private final float[] data;
    private final Runnable roundTrip;

    JTransformsContender(Grid image, int threads) {
        ConcurrencyUtils.setNumberOfThreads(threads);
        shape = image.shape();
        boolean real = Long.bitCount(shape.count()) == 1;
        floatsPerSample = real ? 1 : 2;
        float[] flat = Contender.flatten(image);
        data = new float[floatsPerSample * flat.length];
        for (int i = 0; i < flat.length; i++) {
            data[floatsPerSample * i] = flat[i];
        }
        roundTrip = shape.nz() == 1 ? planar(real) : spatial(real);
    }

    private Runnable planar(boolean real) {
        FloatFFT_2D fft = new FloatFFT_2D(shape.ny(), shape.nx());
        return () -> {
            if (real) {
                fft.realForward(data);
                fft.realInverse(data, true);
            } else {
                fft.complexForward(data);
                fft.complexInverse(data, true);
            }
        };
    }

    private Runnable spatial(boolean real) {
        FloatFFT_3D fft = new FloatFFT_3D(shape.nz(), shape.ny(), shape.nx());
        return () -> {
            if (real) {
                fft.realForward(data);
                fft.realInverse(data, true);
            } else {
                fft.complexForward(data);
                fft.complexInverse(data, true);
            }
        };
    }

    @Override
    public void convolve() {
        roundTrip.run();
    }

    @Override
    public Grid result() {
        return Grid.of(shape, (x, y, z) -> data[floatsPerSample * (x + shape.nx() * (y + shape.ny() * z))]);
    }

    @Override
    public void close() {}
}
