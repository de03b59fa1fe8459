package org.limpid.io.internal.imagej;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.io.internal.file.Limits;

/** An image as it is, but on the grid of its result. Its planes are made when they are read. */
public record FramedImage(Hyperstack original, Framing framing) implements Planes {
    /**
     * With the original's metadata. It may be the original.
     *
     * @param voxel the original's, if that is not what its calibration says
     * @param depth the factor on the distance between its slices, besides the framing's
     */
    public static Hyperstack of(Hyperstack original, Framing framing, Optional<VoxelSize> voxel, double depth) {
        if (framing.isPlain()) {
            return original;
        }
        FramedImage planes = new FramedImage(original, framing);
        String title = original.image().getTitle();
        Shape shape = framing.shape();
        LazyStack stack = new LazyStack(
                planes, planes.order(), title, (long) shape.nx() * shape.ny() <= Limits.voxelsInTransit());
        Shape factors = framing.factors();
        stack.labels = plane -> original.label(planes.source(plane));
        ImagePlus image = Stacks.assemble(title, stack, planes.order(), original.mode());
        MetadataCopy.copy(original, image);
        ImagePlus source = original.image();
        image.setPositionWithoutUpdate(source.getC(), (source.getZ() - 1) * factors.nz() + 1, source.getT());
        Calibration calibration = image.getCalibration();
        voxel.ifPresent(size -> size.calibrate(calibration));
        calibration.pixelWidth /= factors.nx();
        calibration.pixelHeight /= factors.ny();
        calibration.pixelDepth *= depth / factors.nz();
        calibration.xOrigin *= factors.nx();
        calibration.yOrigin *= factors.ny();
        calibration.zOrigin *= factors.nz();
        return new Hyperstack(image);
    }

    private AxisOrder order() {
        return AxisOrder.of(original.channels(), framing.shape().nz(), original.frames());
    }

    /** The original's plane that one of these is made from. */
    private int source(int plane) {
        return original.order()
                .plane(channel(plane), slice(plane) / framing.factors().nz(), frame(plane));
    }

    private int channel(int plane) {
        return plane % original.channels();
    }

    private int slice(int plane) {
        return plane / original.channels() % framing.shape().nz();
    }

    private int frame(int plane) {
        return plane / original.channels() / framing.shape().nz();
    }

    @Override
    public Shape shape() {
        return new Shape(framing.shape().nx(), framing.shape().ny(), (int) order().planes());
    }

    @Override
    public int bitDepth() {
        return Float.SIZE;
    }

    @Override
    public float[][] read(int[] planes, Rectangle area) {
        return Arrays.stream(planes).mapToObj(plane -> read(plane, area)).toArray(float[][]::new);
    }

    private float[] read(int plane, Rectangle area) {
        Region wanted = new Region(area.x, area.y, slice(plane), new Shape(area.width, area.height, 1));
        Grid values = framing.unrestored(original.source(channel(plane), frame(plane)), wanted);
        float[] pixels = new float[area.width * area.height];
        for (int y = 0; y < area.height; y++) {
            System.arraycopy(values.row(y), 0, pixels, y * area.width, area.width);
        }
        return pixels;
    }
}
