package org.limpid.internal.imaging;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** One channel at one time point, with the mask of the pixels that count. Both are read a region at a time. The correction may be null. */
public record Volume(Source image, Optional<Source> mask, Scanner scanner, Correction correction) {
    private static final long MOST_HELD = 1 << 24;

    /** What is found in one block of a volume. It may be sent to another process, which opens the volume anew. */
    @FunctionalInterface
    public interface BlockReader<T> extends Serializable {
        T read(Volume volume, Region block);
    }

    /** Where {@link #scan} does its work. */
    public interface Scanner {
        Scanner LOCAL = Volume::scanHere;

        <T extends Serializable> List<T> scan(Volume volume, Shape unit, BlockReader<T> reader, Monitor monitor);
    }

    public Volume {
        mask.ifPresent(given -> requireFit(given.shape(), image.shape()));
    }

    public Volume(Source image, Optional<Source> mask) {
        this(image, mask, Scanner.LOCAL, null);
    }

    public Volume with(Correction other) {
        return new Volume(image, mask, scanner, other);
    }

    public Volume with(Scanner other) {
        return new Volume(image, mask, other, correction);
    }

    /** As a caller passes them. The mask may be null. */
    public static Volume of(
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> mask) {
        return new Volume(
                Inputs.source(image, "image"), Optional.ofNullable(mask).map(given -> Inputs.source(given, "mask")));
    }

    public static void requireFit(Shape mask, Shape image) {
        if (!mask.equals(image) && !mask.equals(new Shape(image.nx(), image.ny(), 1))) {
            throw new BadInputException("The mask is " + mask + ", but the image is " + image
                    + ". Give a mask of the size of the image, or of one slice.");
        }
    }

    /** The same pixels from a copy in memory, if that takes little of it. */
    public Volume held() {
        if (shape().count() > Math.min(MOST_HELD, Runtime.getRuntime().maxMemory() / 32 / Float.BYTES)) {
            return this;
        }
        Source copy = Source.of(image.read(Region.whole(shape())));
        return new Volume(copy, mask, scanner, correction);
    }

    public Shape shape() {
        return image.shape();
    }

    /** Passes over the whole volume in blocks of whole units, x fastest. How many units make a block depends on the memory. */
    public <T extends Serializable> List<T> scan(Shape unit, BlockReader<T> reader, Monitor monitor) {
        Correction own = correction;
        return scanner.scan(this, unit, (opened, block) -> reader.read(opened.with(own), block), monitor);
    }

    public Observation observe(Remarks remarks) {
        return observe(Region.whole(shape()), remarks);
    }

    /**
     * The raw pixels of a region, with NaN for those that are infinite or masked out.
     *
     * @throws BadInputException if the region is the whole volume, and no pixel counts
     */
    public Observation observe(Region region, Remarks remarks) {
        Grid pixels = image.read(region);
        Dropped dropped = drop(pixels, region);
        long masked = dropped.masked;
        long broken = dropped.broken;
        if (masked == shape().count()) {
            throw new BadInputException("The mask is zero everywhere, so no pixel is left to fit. "
                    + "Pixels that are not zero in the mask are the ones that count.");
        } else if (masked + broken == shape().count()) {
            throw new BadInputException("Every pixel of the image" + (masked > 0 ? " inside the mask" : "")
                    + " is NaN or infinite, so there is nothing to restore.");
        } else if (broken > 0) {
            remarks.warn(
                    Remark.Kind.NOT_FINITE,
                    Words.pixels(broken, region.size()) + " NaN or infinite, and left out of the fit.");
        }
        if (correction != null) {
            // A repair may need the pixels around the region, or need them twice.
            Source again = new Source(shape(), wanted -> wanted.equals(region) ? pixels.copy() : usable().read(wanted));
            return new Observation(correction.repaired(again).read(region), region, shape(), null, correction);
        }
        return new Observation(pixels, region, shape(), null);
    }

    /** The pixels without any correction, and with NaN for those that are infinite or masked out. */
    public Source usable() {
        return new Source(shape(), region -> {
            Grid pixels = image.read(region);
            drop(pixels, region);
            return pixels;
        });
    }

    private record Dropped(long masked, long broken) {}

    private Dropped drop(Grid pixels, Region region) {
        Shape size = region.size();
        // A single slice stands for all.
        Region flat = new Region(region.x(), region.y(), 0, new Shape(size.nx(), size.ny(), 1));
        Grid keep = mask.map(given -> given.read(given.shape().nz() > 1 ? region : flat))
                .orElse(null);
        long broken = 0;
        long masked = 0;
        for (int r = 0; r < size.rows(); r++) {
            float[] row = pixels.row(r);
            float[] marks = keep == null ? null : keep.row(r % keep.shape().rows());
            for (int x = 0; x < row.length; x++) {
                if (marks != null && !(Math.abs(marks[x]) > 0)) {
                    row[x] = Float.NaN;
                    masked++;
                } else if (!Float.isFinite(row[x])) {
                    row[x] = Float.NaN;
                    broken++;
                }
            }
        }
        return new Dropped(masked, broken);
    }

    private <T extends Serializable> List<T> scanHere(Shape unit, BlockReader<T> reader, Monitor monitor) {
        Partition blocks = Partition.ofUnits(shape(), unit, Runtime.getRuntime().maxMemory() / 16 / Float.BYTES);
        List<T> found = new ArrayList<>();
        for (int i = 0; i < blocks.count(); i++) {
            Progress.checkCancelled(monitor);
            found.add(reader.read(this, blocks.get(i)));
        }
        return found;
    }
}
