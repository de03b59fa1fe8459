package org.limpid.internal.imaging.faults;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.imaging.Correction;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;

/**
 * The faults of one volume, as {@link FaultSurvey} found them.
 *
 * <p>Saturation is told from a pile of pixels at one value, which a repair would scatter. So saturated pixels keep that value,
 * and no other pixel is lifted above it.
 */
public final class Faults implements Correction {
    public static final Faults NONE = new Faults(List.of(), Float.POSITIVE_INFINITY);

    private static final long serialVersionUID = 1;

    private final List<Fault> found;
    private final float saturation;

    Faults(List<Fault> found, float saturation) {
        this.found = List.copyOf(found);
        this.saturation = saturation;
    }

    /** Null if there is nothing to correct. */
    public Correction correction() {
        return found.isEmpty() ? null : this;
    }

    /** Names each in a note. */
    public Faults told(Remarks remarks) {
        for (Fault fault : found) {
            List<Double> factors = fault instanceof SliceFactors own ? own.factors() : List.of();
            remarks.add(new Remark(Remark.Kind.REPAIRED, false, fault.note(), factors));
        }
        return this;
    }

    @Override
    public Source repaired(Source volume) {
        Source repaired = volume;
        for (Fault fault : found) {
            repaired = fault.appliedTo(repaired);
        }
        return Float.isFinite(saturation) ? keepingSaturation(volume, repaired) : repaired;
    }

    private Source keepingSaturation(Source volume, Source repaired) {
        return new Source(volume.shape(), region -> {
            Grid raw = volume.read(region);
            Grid pixels = repaired.read(region);
            return Grid.of(
                    region.size(),
                    (x, y, z) -> raw.get(x, y, z) >= saturation && !Float.isNaN(pixels.get(x, y, z))
                            ? saturation
                            : Math.min(pixels.get(x, y, z), saturation));
        });
    }

    @Override
    public Optional<Grid> exposure(Region region) {
        Optional<SliceFactors> slices = all(SliceFactors.class).findAny();
        Optional<FlatField> field =
                all(FlatField.class).filter(own -> own.flat() != null).findAny();
        if (slices.isEmpty() && field.isEmpty()) {
            return Optional.empty();
        }
        Shape size = region.size();
        // Without a flat, one row serves a whole slice.
        Grid rows = Grid.of(new Shape(size.nx(), field.isPresent() ? size.ny() : 1, size.nz()), (x, y, z) -> {
            double factor = (slices.isPresent() ? slices.get().factors().get(region.z() + z) : 1)
                    * (field.isPresent() ? field.get().sensitivity(region.x() + x, region.y() + y) : 1);
            return Double.isNaN(factor) ? 1 : factor;
        });
        return Optional.of(field.isPresent() ? rows : Grid.ofRows(size, r -> rows.row(r / size.ny())));
    }

    @Override
    public void restorePadding(Grid result, Region region) {
        all(Unmeasured.class).forEach(fault -> fault.restorePadding(result, region));
    }

    <F extends Fault> Stream<F> all(Class<F> kind) {
        return found.stream().filter(kind::isInstance).map(kind::cast);
    }
}
