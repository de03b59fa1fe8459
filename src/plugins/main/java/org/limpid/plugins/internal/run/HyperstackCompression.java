package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.limpid.internal.codec.Lpd;
import org.limpid.internal.codec.UnreadableException;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ImageNotes;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.BadInputException;
import org.limpid.restore.CompressedImage;
import org.limpid.restore.Compression;

/** An ImageJ image compressed into one .lpd file, with what will come back from it. */
public final class HyperstackCompression {
    private final Hyperstack image;
    private final Lpd.Layout layout;
    private final FloatImage masks;

    /** The planes of each volume, by its place in the file. */
    private final Map<Integer, List<ByteBuffer>> volumes = new TreeMap<>();

    private double density;
    private double error;

    /**
     * The file's bytes, and its images and figures.
     *
     * @param density the share of all pixels that are stored
     * @param error the mean squared error of all pixels
     */
    public record Result(
            ByteBuffer file, ImagePlus reconstruction, ImagePlus mask, double density, double error, double bits) {}

    /** Refuses an image that no file could hold. */
    public HyperstackCompression(ImagePlus given) {
        image = new Hyperstack(given);
        Shape shape = image.shape();
        layout = new Lpd.Layout(shape.nx(), shape.ny(), shape.nz(), image.channels(), image.frames());
        if (!layout.isAllowed()) {
            throw new BadInputException("The image is " + image.describe() + ", and an .lpd file holds at most "
                    + Lpd.Layout.LIMITS + ". Split it.");
        }
        masks = new FloatImage(shape, image.channels(), image.frames());
    }

    public Result compress(Compression compression, Report report, Host host) {
        Shape shape = image.shape();
        Memory.announce(image, 4.0 * (double) shape.count() + 25.0 * shape.nx() * shape.ny(), 2, "compression", host);
        // A flaw in the last volume should not show only after all the others.
        for (int i = 0; i < layout.volumes(); i++) {
            if (!Double.isFinite(Images.toGrid(image.volume(i % image.channels(), i / image.channels()))
                    .sum())) {
                throw new BadInputException(VolumeMonitor.place(image, i % image.channels(), i / image.channels())
                        + "The image has pixels that are NaN or infinite. Fill them with inpaint first.");
            }
        }
        ImagePlus rebuilt = Volumes.each(image, "lossy", report, host, (c, t, monitor) -> {
            CompressedImage one = compression.compress(image.volume(c, t), monitor);
            volumes.put(c + image.channels() * t, Lpd.read(one.bytes()).planes());
            masks.set(c, t, one.mask());
            density += one.density() / layout.volumes();
            error += one.meanSquaredError() / layout.volumes();
            return one.restoration();
        });
        byte[] file = file(rebuilt);
        return new Result(
                ByteBuffer.wrap(file),
                rebuilt,
                masks.finish(image.titleWith("kept"), rebuilt.getCalibration()),
                density,
                error,
                8.0 * file.length / (double) image.shape().count() / layout.volumes());
    }

    private byte[] file(ImagePlus rebuilt) {
        try {
            return new Lpd(
                            layout,
                            ImageNotes.of(rebuilt),
                            volumes.values().stream().flatMap(List::stream).toList())
                    .bytes();
        } catch (UnreadableException e) {
            throw new BadInputException("Cannot make the file: " + e.getMessage() + ". Split the image.", e);
        }
    }
}
