package org.limpid.internal.imaging.noise;

import java.util.ArrayList;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * The brightness and the noise of 64 pixels. A blurred image has little signal in its differences along x and then y,
 * and the less the higher their order; but the higher the order, the fewer independent values they hold.
 *
 * @param spread the variance of the pixels themselves
 * @param first the variance that differences of the first order show, and so on
 */
record NoiseBlock(
        double mean,
        double spread,
        double first,
        double second,
        double fourth,
        double sixth,
        double cauchyScale,
        Correlation correlation) {
    static final int PIXELS = 64;
    private static final int SIDE = 8;
    private static final int MOST = 8192;

    /** Of the noise between neighbours. A difference of high order along one axis removes the signal for the other. */
    record Correlation(double x, double y) {}

    /** Blocks from all over the frames, but none that is clipped at the top or partly padding. */
    static List<NoiseBlock> sample(List<Grid> frames) {
        List<NoiseBlock> blocks = new ArrayList<>();
        for (Grid frame : frames) {
            Grid image = withLongRows(frame);
            Shape shape = image.shape();
            float top = image.max();
            boolean clipped = Float.isFinite(Saturation.level(image, () -> true));
            int innerY = shape.ny() - 2 * BlockDifferences.rim(shape.ny());
            int height = Math.min(SIDE, innerY);
            int width = PIXELS / Math.max(2, height);
            int across = Math.max(1, (shape.nx() - 2 * BlockDifferences.rim(shape.nx())) / width);
            int down = innerY / height;
            double total = BlockDifferences.rim(shape.nx()) + BlockDifferences.rim(shape.ny()) == 0
                    ? 0
                    : (double) across * down * shape.nz();
            // An irrational stride, so that the sample does not fall into step with the rows of blocks.
            double stride = total * frames.size() > MOST ? total * frames.size() / MOST + Math.sqrt(0.5) : 1;
            for (int i = 0; i * stride < total; i++) {
                long b = (long) (i * stride);
                int z = (int) (b / across / down);
                BlockDifferences patch = new BlockDifferences(
                        image, (int) (b % across) * width, (int) (b / across % down) * height, z, width, height);
                double second = patch.variance(2, 2);
                if (!Double.isNaN(second) && !patch.touchesPadding() && !(clipped && patch.holds(top))) {
                    blocks.add(of(patch, second));
                }
            }
        }
        return blocks;
    }

    /** Where NaN pixels leave no room for an order, the next lower one stands in. */
    private static NoiseBlock of(BlockDifferences patch, double second) {
        double fourth = orElse(patch.variance(4, 4), second);
        int high = BlockDifferences.HIGHEST;
        // A mere line has no other axis.
        Correlation correlation = patch.isLine()
                ? new Correlation(0, 0)
                : new Correlation(
                        1 - patch.variance(1, high) / patch.variance(0, high),
                        1 - patch.variance(high, 1) / patch.variance(high, 0));
        return new NoiseBlock(
                patch.mean(),
                patch.spread(),
                patch.variance(1, 1),
                second,
                fourth,
                orElse(patch.variance(high, high), fourth),
                patch.cauchyScale(),
                correlation);
    }

    private static double orElse(double value, double other) {
        return Double.isNaN(value) ? other : value;
    }

    /** The image itself; or, if its rows are too short for a second difference, turned so that they are not. */
    private static Grid withLongRows(Grid raw) {
        Shape shape = raw.shape();
        if (shape.nx() > 2) {
            return raw;
        }
        return shape.ny() > 2
                ? Grid.of(
                        new Shape(shape.ny(), shape.nx(), shape.nz()), (x, y, z) -> raw.get(/* x= */ y, /* y= */ x, z))
                : Grid.of(
                        new Shape(shape.nz(), shape.ny(), shape.nx()), (x, y, z) -> raw.get(/* x= */ z, y, /* z= */ x));
    }
}
