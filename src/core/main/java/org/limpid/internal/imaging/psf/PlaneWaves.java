package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;

/**
 * Sums plane waves from a square of points in a pupil, on the samples of a plane. The sum separates into one along x and
 * one along y, and unlike a fast transform it leaves both spacings free. A complex row holds its real parts first.
 */
final class PlaneWaves {
    private final int nx;
    private final int ny;

    /** By point of the pupil: the wave along an axis, and for x also i times that. */
    private final float[][] alongX;

    private final float[][] turnedX;
    private final float[][] alongY;

    /** The frequencies are in radians for each nanometre. The places of the samples are in nanometres. */
    PlaneWaves(double[] frequencies, double[] xs, double[] ys) {
        nx = xs.length;
        ny = ys.length;
        alongX = waves(frequencies, xs, 0);
        turnedX = waves(frequencies, xs, Math.PI / 2);
        alongY = waves(frequencies, ys, 0);
    }

    /** Adds to a slice the intensity of the waves with these amplitudes, which are listed by y and then by x. */
    void addIntensity(float[][] real, float[][] imaginary, Grid out, int z) {
        float[][] field = new float[ny][2 * nx];
        float[] line = new float[2 * nx];
        float[] turned = new float[2 * nx];
        for (int v = 0; v < real.length; v++) {
            Arrays.fill(line, 0);
            for (int u = 0; u < real.length; u++) {
                if (real[v][u] != 0 || imaginary[v][u] != 0) {
                    addBoth(line, real[v][u], alongX[u], imaginary[v][u], turnedX[u]);
                }
            }
            for (int x = 0; x < nx; x++) {
                turned[x] = -line[nx + x];
                turned[nx + x] = line[x];
            }
            for (int y = 0; y < ny; y++) {
                addBoth(field[y], alongY[v][y], line, alongY[v][ny + y], turned);
            }
        }
        for (int y = 0; y < ny; y++) {
            float[] row = out.row(y, z);
            for (int x = 0; x < nx; x++) {
                row[x] += field[y][x] * field[y][x] + field[y][nx + x] * field[y][nx + x];
            }
        }
    }

    private static void addBoth(float[] out, float c, float[] a, float d, float[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] += c * a[i] + d * b[i];
        }
    }

    private static float[][] waves(double[] frequencies, double[] places, double phase) {
        float[][] waves = new float[frequencies.length][2 * places.length];
        for (int i = 0; i < frequencies.length; i++) {
            for (int j = 0; j < places.length; j++) {
                waves[i][j] = (float) Math.cos(frequencies[i] * places[j] + phase);
                waves[i][places.length + j] = (float) Math.sin(frequencies[i] * places[j] + phase);
            }
        }
        return waves;
    }
}
