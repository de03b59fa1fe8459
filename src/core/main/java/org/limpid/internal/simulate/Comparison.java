package org.limpid.internal.simulate;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;

/** How near an image is to a reference of the same size, gathered over any number of volumes. */
public final class Comparison {
    private static final int REACH = 5;
    private static final double SIGMA = 1.5;

    private final double peak;
    private double error;
    private double energy;
    private double pixels;
    private double similarity;
    private double windows;

    /** Takes the range of values against which PSNR and SSIM measure. */
    public Comparison(double peak) {
        this.peak = peak;
    }

    public void add(Grid image, Grid reference) {
        error += Norms.squaredDistance(image, reference);
        energy += Norms.squaredNorm(reference);
        pixels += (double) image.shape().count();
        for (int z = 0; z < image.shape().nz(); z++) {
            addSimilarity(image, reference, z);
        }
    }

    /** The norm of the difference over the norm of the reference. */
    public double relativeError() {
        return error == 0 ? 0 : Math.sqrt(error / energy);
    }

    /** The peak signal-to-noise ratio, in decibels. */
    public double psnr() {
        return error == 0 ? Double.POSITIVE_INFINITY : 10 * Math.log10(peak * peak * pixels / error);
    }

    /** The gain, in decibels, over an image whose squared distance from the reference is given. */
    public double isnr(double errorBefore) {
        return errorBefore == error ? 0 : 10 * Math.log10(errorBefore / error);
    }

    /** The mean structural similarity of Wang et al. (2004), in Gaussian windows that lie wholly inside a slice. */
    public double ssim() {
        return similarity / windows;
    }

    private void addSimilarity(Grid a, Grid b, int z) {
        double[][] meanA = smooth(a.shape(), z, a::get);
        double[][] meanB = smooth(a.shape(), z, b::get);
        double[][] squares = smooth(a.shape(), z, (x, y, s) -> square(a.get(x, y, s)) + square(b.get(x, y, s)));
        double[][] products = smooth(a.shape(), z, (x, y, s) -> (double) a.get(x, y, s) * b.get(x, y, s));
        double c1 = square(0.01 * peak);
        double c2 = square(0.03 * peak);
        for (int y = 0; y < meanA.length; y++) {
            for (int x = 0; x < meanA[y].length; x++) {
                double cross = meanA[y][x] * meanB[y][x];
                double power = square(meanA[y][x]) + square(meanB[y][x]);
                similarity += ratio(2 * cross + c1, power + c1)
                        * ratio(2 * (products[y][x] - cross) + c2, squares[y][x] - power + c2);
                windows++;
            }
        }
    }

    /** Without a range to steady it, a factor of SSIM is 0 / 0 where both windows are dark, or both flat. */
    private static double ratio(double shared, double total) {
        return total == 0 ? 1 : shared / total;
    }

    /** The weighted mean of each window in a slice. */
    private static double[][] smooth(Shape shape, int z, Grid.Formula values) {
        double[] across = window(shape.nx());
        double[] down = window(shape.ny());
        double[][] means = new double[shape.ny() - down.length + 1][shape.nx() - across.length + 1];
        double[] line = new double[shape.nx()];
        for (int y = 0; y < shape.ny(); y++) {
            int row = y;
            Arrays.setAll(line, x -> values.at(x, row, z));
            for (int x = 0; x < means[0].length; x++) {
                double mean = 0;
                for (int i = 0; i < across.length; i++) {
                    mean += across[i] * line[x + i];
                }
                for (int j = Math.max(0, y - means.length + 1); j < Math.min(down.length, y + 1); j++) {
                    means[y - j][x] += down[j] * mean;
                }
            }
        }
        return means;
    }

    /** Eleven weights, or as many as a short axis holds. */
    private static double[] window(int size) {
        int reach = Math.min(REACH, (size - 1) / 2);
        double[] weights = new double[2 * reach + 1];
        Arrays.setAll(weights, i -> Math.exp(-square((i - reach) / SIGMA) / 2));
        double sum = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }

    private static double square(double value) {
        return value * value;
    }

    /** The sum of the squared differences between the samples at a position of an axis and those before them. */
    public static double stepsAcross(Grid image, int axis, int at) {
        Shape face = Shape.of(other -> other == axis ? 1 : image.shape().size(other));
        int[] before = new int[Shape.AXES];
        int[] behind = new int[Shape.AXES];
        before[axis] = at - 1;
        behind[axis] = at;
        return Norms.squaredDistance(image.crop(before, face), image.crop(behind, face));
    }
}
