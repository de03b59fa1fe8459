package org.limpid.internal.imaging.faults;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Inputs;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Repair;

/** What the user says about the faults of an image. A map is one slice, and null if it is not given. */
public record RepairSettings(Repair repair, Grid flat, Grid dark, Grid darkVariance) implements Serializable {
    public static final RepairSettings DEFAULT = new RepairSettings(Repair.AUTO, null, null, null);

    public RepairSettings with(Repair other) {
        return new RepairSettings(Objects.requireNonNull(other, "repair"), flat, dark, darkVariance);
    }

    public RepairSettings withFlat(RandomAccessibleInterval<? extends RealType<?>> map) {
        Grid own = read(map, "flat");
        if (!(Series.quantile(Slices.values(List.of(own)), 0.5) > 0)) {
            throw new BadInputException(
                    "Most pixels of flat are zero or negative. Give the image of an evenly lit field.");
        }
        return new RepairSettings(repair, own, dark, darkVariance);
    }

    public RepairSettings withDark(RandomAccessibleInterval<? extends RealType<?>> map) {
        return new RepairSettings(repair, flat, read(map, "dark"), darkVariance);
    }

    public RepairSettings withDarkVariance(RandomAccessibleInterval<? extends RealType<?>> map) {
        Grid own = read(map, "dark-variance");
        if (own.min() < 0) {
            throw new BadInputException("dark-variance has negative values, down to " + own.min()
                    + ". Give the variance of many dark frames, in grey levels squared.");
        }
        return new RepairSettings(repair, flat, dark, own);
    }

    private static Grid read(RandomAccessibleInterval<? extends RealType<?>> map, String name) {
        Shape shape = Inputs.shape(map, name);
        if (shape.nz() > 1) {
            throw new BadInputException(name + " has " + shape.nz()
                    + " slices, but a camera's map is one image. Project them first (Image > Stacks > Z Project).");
        }
        Grid own = Inputs.read(map, name);
        own.replace(value -> Double.isFinite(value) ? value : Double.NaN);
        if (!Float.isFinite(own.max())) {
            throw new BadInputException("Every pixel of " + name + " is NaN or infinite. Check how it was made.");
        }
        return own;
    }

    /** Refuses a map that is not of the size of the image's slices. */
    public void requireFit(Shape image) {
        requireFit(flat, "flat", image);
        requireFit(dark, "dark", image);
        requireFit(darkVariance, "dark-variance", image);
    }

    private static void requireFit(Grid map, String name, Shape image) {
        Shape slice = new Shape(image.nx(), image.ny(), 1);
        if (map != null && !map.shape().equals(slice)) {
            throw new BadInputException(name + " is " + map.shape() + ", but the image's slices are " + slice
                    + ". Give a map that was taken with the same region of the sensor and the same binning.");
        }
    }
}
