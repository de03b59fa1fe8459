package org.limpid.internal.fourier;

import java.util.function.IntUnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** Complex samples with a fast discrete Fourier transform in place. Its sizes come from {@link Sizes}. */
public record ComplexGrid(Grid re, Grid im) {
    public ComplexGrid(Shape shape) {
        this(new Grid(shape), new Grid(shape));
    }

    /** The transform of real samples, which are wrapped onto a circle or padded to it with zeros. */
    public static ComplexGrid spectrum(Grid samples, int[] origin, Shape circle, Workers workers) {
        ComplexGrid spectrum = new ComplexGrid(circle);
        Shape own = samples.shape();
        for (int r = 0; r < own.rows(); r++) {
            float[] row = spectrum.re.row(
                    Math.floorMod(r % own.ny() - origin[1], circle.ny()),
                    Math.floorMod(r / own.ny() - origin[2], circle.nz()));
            for (int x = 0; x < own.nx(); x++) {
                row[Math.floorMod(x - origin[0], circle.nx())] += samples.row(r)[x];
            }
        }
        transform(spectrum.re, spectrum.im, workers);
        return spectrum;
    }

    /** The signed number of cycles at a position of a transform of length n. */
    public static int cycles(int position, int n) {
        return 2 * position > n ? position - n : position;
    }

    public Shape shape() {
        return re.shape();
    }

    /** The lowest frequencies of a spectrum. */
    public ComplexGrid band(Shape band) {
        ComplexGrid part = new ComplexGrid(band);
        for (int r = 0; r < band.rows(); r++) {
            int from = place(r % band.ny(), band, 1) + shape().ny() * place(r / band.ny(), band, 2);
            for (int x = 0; x < band.nx(); x++) {
                part.re.row(r)[x] = re.row(from)[place(x, band, 0)];
                part.im.row(r)[x] = im.row(from)[place(x, band, 0)];
            }
        }
        return part;
    }

    private int place(int position, Shape band, int axis) {
        return Math.floorMod(cycles(position, band.size(axis)), shape().size(axis));
    }

    /** Not divided by the number of samples. */
    public void inverse(Workers workers) {
        transform(im, re, workers);
    }

    private static void transform(Grid re, Grid im, Workers workers) {
        transformPlanes(re, im, workers);
        transformDepths(re, im, workers);
    }

    private static void transformPlanes(Grid re, Grid im, Workers workers) {
        Shape shape = re.shape();
        RowFft alongX = new RowFft(shape.nx());
        RowFft alongY = new RowFft(shape.ny());
        ComplexLine[] lines = new ComplexLine[workers.threads()];
        workers.run(shape.nz(), (z, worker) -> {
            if (lines[worker] == null) {
                lines[worker] = ComplexLine.allocate(alongX, shape.nx(), shape.ny());
            }
            ComplexLine turned = lines[worker];
            float[][] planeRe = rows(re, shape.ny(), y -> z * shape.ny() + y);
            float[][] planeIm = rows(im, shape.ny(), y -> z * shape.ny() + y);
            alongY.transform(planeRe, planeIm, shape.nx());
            Transpose.copy(alongY.reordered(planeRe), 0, turned.inRe, 0, shape.ny(), shape.nx());
            Transpose.copy(alongY.reordered(planeIm), 0, turned.inIm, 0, shape.ny(), shape.nx());
            turned.forward(shape.ny());
            Transpose.copy(turned.spectrumRe, 0, planeRe, 0, shape.nx(), shape.ny());
            Transpose.copy(turned.spectrumIm, 0, planeIm, 0, shape.nx(), shape.ny());
        });
    }

    private static void transformDepths(Grid re, Grid im, Workers workers) {
        Shape shape = re.shape();
        RowFft alongZ = new RowFft(shape.nz());
        workers.inChunks(shape.ny(), (from, to) -> {
            ComplexLine copy = ComplexLine.allocate(alongZ, shape.nz(), shape.nx());
            for (int y = from; y < to; y++) {
                for (int z = 0; z < shape.nz(); z++) {
                    System.arraycopy(re.row(y, z), 0, copy.inRe[z], 0, shape.nx());
                    System.arraycopy(im.row(y, z), 0, copy.inIm[z], 0, shape.nx());
                }
                copy.forward(shape.nx());
                for (int z = 0; z < shape.nz(); z++) {
                    Rows.copy(re.row(y, z), copy.spectrumRe[z]);
                    Rows.copy(im.row(y, z), copy.spectrumIm[z]);
                }
            }
        });
    }

    private static float[][] rows(Grid grid, int count, IntUnaryOperator index) {
        float[][] rows = new float[count][];
        for (int i = 0; i < count; i++) {
            rows[i] = grid.row(index.applyAsInt(i));
        }
        return rows;
    }
}
