package org.limpid.bench;

import java.nio.FloatBuffer;
import org.bytedeco.fftw.global.fftw3;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * FFTW in single precision with measured real plans. Only its two transforms are timed. The product of the spectra
 * would have to be Java code here and could only hold FFTW back, so it is left out, in FFTW's favour.
 */
final class FftwContender implements Contender {
    private final Shape shape;
    private final FloatPointer input;
    private final FloatPointer output;
    private final FloatPointer spectrum;
    private final fftw3.fftwf_plan forward;
    private final fftw3.fftwf_plan inverse;

    FftwContender(Grid image, int threads) {
        Loader.load(fftw3.class);
        fftw3.fftwf_init_threads();
        fftw3.fftwf_plan_with_nthreads(threads);
        shape = image.shape();
        input = fftw3.fftwf_alloc_real(shape.count());
        output = fftw3.fftwf_alloc_real(shape.count());
        spectrum = fftw3.fftwf_alloc_real((shape.nx() + 2L) * shape.rows());
        int[] sizes =
                shape.nz() == 1 ? new int[] {shape.ny(), shape.nx()} : new int[] {shape.nz(), shape.ny(), shape.nx()};
        try (IntPointer n = new IntPointer(sizes)) {
            forward = fftw3.fftwf_plan_dft_r2c(sizes.length, n, input, spectrum, fftw3.FFTW_MEASURE);
            inverse = fftw3.fftwf_plan_dft_c2r(sizes.length, n, spectrum, output, fftw3.FFTW_MEASURE);
        }
        input.put(Contender.flatten(image));
    }

    @Override
    public void convolve() {
        fftw3.fftwf_execute(forward);
        fftw3.fftwf_execute(inverse);
    }

    @Override
    public Grid result() {
        FloatBuffer values = output.capacity(shape.count()).asBuffer();
        return Grid.of(shape, (x, y, z) -> values.get() / (double) shape.count());
    }

    @Override
    public void close() {
        fftw3.fftwf_destroy_plan(forward);
        fftw3.fftwf_destroy_plan(inverse);
        fftw3.fftwf_free(input);
        fftw3.fftwf_free(output);
        fftw3.fftwf_free(spectrum);
    }
}
