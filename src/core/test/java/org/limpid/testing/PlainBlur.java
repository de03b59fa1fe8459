package org.limpid.testing;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Extension;

/** Convolution by its definition, in double precision. The PSF's centre is at size / 2. */
public record PlainBlur(Shape image, Grid psf, Extension extension) {
    /** One entry of the blur's matrix. */
    @FunctionalInterface
    private interface Entry {
        void visit(int output, int input, double tap);
    }

    public Shape domain() {
        Shape taps = psf.shape();
        return extension == Extension.UNKNOWN
                ? new Shape(image.nx() + taps.nx() - 1, image.ny() + taps.ny() - 1, image.nz() + taps.nz() - 1)
                : image;
    }

    public double[] apply(double[] x) {
        double[] out = new double[(int) image.count()];
        entries((output, input, tap) -> out[output] += tap * x[input]);
        return out;
    }

    public Grid apply(Grid x) {
        return Grids.of(image, apply(Grids.values(x)));
    }

    public double[] applyAdjoint(double[] y) {
        double[] out = new double[(int) domain().count()];
        entries((output, input, tap) -> out[input] += tap * y[output]);
        return out;
    }

    private void entries(Entry entry) {
        Shape domain = domain();
        Shape taps = psf.shape();
        int[][] alongX = sources(0);
        int[][] alongY = sources(1);
        int[][] alongZ = sources(2);
        for (int row = 0; row < image.rows(); row++) {
            for (int tapRow = 0; tapRow < taps.rows(); tapRow++) {
                int y = alongY[row % image.ny()][tapRow % taps.ny()];
                int z = alongZ[row / image.ny()][tapRow / taps.ny()];
                for (int i = 0; y >= 0 && z >= 0 && i < image.nx(); i++) {
                    for (int tap = 0; tap < taps.nx(); tap++) {
                        if (alongX[i][tap] >= 0) {
                            entry.visit(
                                    row * image.nx() + i,
                                    Grids.index(domain, alongX[i][tap], y, z),
                                    psf.row(tapRow)[tap]);
                        }
                    }
                }
            }
        }
    }

    /** For each output and tap along an axis, the input that it reads, or -1 for zero. */
    private int[][] sources(int axis) {
        int n = image.size(axis);
        int taps = psf.shape().size(axis);
        int[][] sources = new int[n][taps];
        for (int output = 0; output < n; output++) {
            for (int tap = 0; tap < taps; tap++) {
                int position = output - (tap - taps / 2);
                sources[output][tap] = switch (extension) {
                    case UNKNOWN -> position + (taps - 1 - taps / 2);
                    case PERIODIC -> Math.floorMod(position, n);
                    case REFLEXIVE -> mirrored(position, n);
                    case ZERO -> position >= 0 && position < n ? position : -1;
                };
            }
        }
        return sources;
    }

    private static int mirrored(int position, int n) {
        return position < 0 ? mirrored(-1 - position, n) : position >= n ? mirrored(2 * n - 1 - position, n) : position;
    }
}
