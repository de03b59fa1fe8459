package org.limpid.internal.imaging.sample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.noise.Saturation;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** The brightness and the structure of each patch of a volume, and its largest values. Parts of it can be taken apart. */
public record PatchStatistics(List<Patch> patches, Saturation tops) implements Serializable {
    /** A box that has pixels that count. */
    public record Patch(Region region, double mean, double energy, float least, float most) implements Serializable {}

    /** That of a whole volume. */
    public static PatchStatistics of(Volume volume, Shape patch, Monitor monitor) {
        return total(volume.scan(patch, (opened, block) -> of(opened, patch, block), monitor));
    }

    /** That of a block of whole patches. */
    public static PatchStatistics of(Volume volume, Shape patch, Region block) {
        Grid pixels = volume.observe(block, Remarks.unheard()).pixels();
        PatchStatistics all = new PatchStatistics(new ArrayList<>(), new Saturation());
        all.tops.add(pixels);
        Partition patches = new Partition(block.size(), patch);
        for (int i = 0; i < patches.count(); i++) {
            Region region = patches.get(i);
            Grid own = pixels.crop(region.corner(), region.size());
            double count = (double) own.countFrom(Float.NEGATIVE_INFINITY);
            if (count > 0) {
                double energy = energy(pixels, region);
                float least = own.min();
                float most = own.max();
                own.replace(value -> Double.isNaN(value) ? 0 : value);
                all.patches.add(new Patch(region.movedBy(block), own.sum() / count, energy, least, most));
            }
        }
        return all;
    }

    /** Takes those of all blocks. How large those were makes no difference. */
    public static PatchStatistics total(List<PatchStatistics> blocks) {
        PatchStatistics all = new PatchStatistics(new ArrayList<>(), new Saturation());
        for (PatchStatistics block : blocks) {
            all.patches.addAll(block.patches);
            all.tops.add(block.tops);
        }
        if (all.patches.isEmpty()) {
            throw new BadInputException(
                    "Every pixel of the image is NaN, infinite or zero in the mask, so there is nothing to restore.");
        }
        all.patches.sort(Comparator.comparing(
                Patch::region,
                Comparator.comparingInt(Region::z).thenComparingInt(Region::y).thenComparingInt(Region::x)));
        return all;
    }

    /** The sum of the squares about the mean, without those of the noise. */
    public static double energy(Grid image, Region tile) {
        double count = 0;
        double sum = 0;
        double squares = 0;
        Shape size = tile.size();
        for (int r = 0; r < size.rows(); r++) {
            float[] row = image.row(tile.y() + r % size.ny(), tile.z() + r / size.ny());
            for (int x = tile.x() + 1; x < tile.x() + size.nx(); x++) {
                // The product of neighbours, in which neither noise nor a hot pixel is squared.
                double product = (double) row[x] * row[x - 1];
                if (!Double.isNaN(product)) {
                    count++;
                    sum += (row[x] + row[x - 1]) / 2.0;
                    squares += product;
                }
            }
        }
        return count == 0 ? 0 : Math.max(0, squares - sum * sum / count);
    }

    /**
     * Up to so many patches that have pixels below a level. One holds the largest value, a quarter are drawn by their
     * structure, which a sparse specimen has in few, and the others stand for every brightness alike.
     */
    List<Region> choose(int count, float level) {
        List<Patch> open = new ArrayList<>(
                patches.stream().filter(patch -> patch.least < level).toList());
        if (open.size() <= count) {
            return (open.isEmpty() ? patches.subList(0, 1) : open)
                    .stream().map(Patch::region).toList();
        }
        Set<Patch> chosen =
                new LinkedHashSet<>(List.of(Collections.max(open, Comparator.comparingDouble(Patch::most))));
        open.sort(Comparator.comparingDouble(Patch::energy));
        double total = open.stream().mapToDouble(Patch::energy).sum();
        int structured = count / 4;
        double passed = 0;
        int drawn = 0;
        for (Patch patch : open) {
            for (passed += patch.energy; drawn < structured && passed > total * (drawn + 0.5) / structured; drawn++) {
                chosen.add(patch);
            }
        }
        open.removeIf(chosen::contains);
        open.sort(Comparator.comparingDouble(Patch::mean));
        int rest = count - chosen.size();
        IntStream.range(0, rest).forEach(i -> chosen.add(open.get((int) ((long) i * open.size() / rest))));
        return chosen.stream().map(Patch::region).toList();
    }
}
