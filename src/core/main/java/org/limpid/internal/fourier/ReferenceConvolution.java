package org.limpid.internal.fourier;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * Convolution in double precision by JTransforms, for work that is done once. It shares no code with {@link
 * FftConvolution}, so an image simulated with it cannot hide a fault of the engine that restores it.
 */
public final class ReferenceConvolution {
    private ReferenceConvolution() {}

    /** The part of the convolution for which the kernel lies wholly inside the scene. */
    public static Grid valid(Grid scene, Grid kernel) {
        int[] sizes = new int[Shape.AXES];
        int[] reach = new int[Shape.AXES];
        int[] valid = new int[Shape.AXES];
        for (int axis = 0; axis < Shape.AXES; axis++) {
            sizes[axis] = Sizes.atLeast(scene.shape().size(axis), 0);
            reach[axis] = kernel.shape().size(axis) - 1;
            valid[axis] = scene.shape().size(axis) - reach[axis];
        }
        Shape shape = Shape.of(sizes);
        double[][] product = spectrum(scene, shape);
        double[][] factor = spectrum(kernel, shape);
        // The conjugate of the product: a forward transform then inverts it, as the result is real.
        for (int r = 0; r < product.length; r++) {
            double[] a = product[r];
            double[] b = factor[r];
            for (int i = 0; i < a.length; i += 2) {
                double re = a[i] * b[i] - a[i + 1] * b[i + 1];
                a[i + 1] = -(a[i] * b[i + 1] + a[i + 1] * b[i]);
                a[i] = re;
            }
        }
        transform(product, shape);
        double count = (double) shape.count();
        return Grid.of(
                Shape.of(valid),
                (x, y, z) -> product[y + reach[1] + shape.ny() * (z + reach[2])][2 * (x + reach[0])] / count);
    }

    static double[][] spectrum(Grid grid, Shape shape) {
        double[][] rows = new double[shape.rows()][2 * shape.nx()];
        for (int z = 0; z < grid.shape().nz(); z++) {
            for (int y = 0; y < grid.shape().ny(); y++) {
                for (int x = 0; x < grid.shape().nx(); x++) {
                    rows[y + shape.ny() * z][2 * x] = grid.get(x, y, z);
                }
            }
        }
        transform(rows, shape);
        return rows;
    }

    /** One axis at a time, since JTransforms' 2D and 3D transforms refuse an axis of length 1. */
    private static void transform(double[][] rows, Shape shape) {
        Arrays.stream(rows).forEach(new DoubleFFT_1D(shape.nx())::complexForward);
        across(rows, shape.ny(), 1);
        across(rows, shape.nz(), shape.ny());
    }

    private static void across(double[][] rows, int length, int stride) {
        DoubleFFT_1D fft = new DoubleFFT_1D(length);
        double[] line = new double[2 * length];
        for (int first = 0; length > 1 && first < rows.length; first++) {
            for (int i = 0; first / stride % length == 0 && i < rows[first].length; i += 2) {
                for (int k = 0; k < length; k++) {
                    line[2 * k] = rows[first + k * stride][i];
                    line[2 * k + 1] = rows[first + k * stride][i + 1];
                }
                fft.complexForward(line);
                for (int k = 0; k < length; k++) {
                    rows[first + k * stride][i] = line[2 * k];
                    rows[first + k * stride][i + 1] = line[2 * k + 1];
                }
            }
        }
    }
}
