package org.limpid.restore;

import static org.limpid.internal.imaging.psf.OpticalParameter.text;

import java.util.Map;
import java.util.stream.Collectors;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.beads.Asymmetry;
import org.limpid.internal.imaging.beads.BeadAverage;
import org.limpid.internal.imaging.beads.BeadField;
import org.limpid.internal.imaging.beads.BeadSize;
import org.limpid.internal.imaging.psf.PsfCropping;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Ranges;

/**
 * Measures a point spread function on fluorescent beads.
 *
 * <pre>{@code
 * MeasuredPsf psf = PsfMeasurement.builder().voxelSize(65, 65, 200).diameter(100).build().measure(stack);
 * }</pre>
 *
 * <p>An instance is immutable, and may be used by several threads at once.
 */
public final class PsfMeasurement {
    /** The share of the light that the size may leave out on each axis. */
    private static final double NEGLIGIBLE = 0.005;

    private final Voxel voxel;
    private final double diameter;

    private PsfMeasurement(Voxel voxel, double diameter) {
        this.voxel = voxel;
        this.diameter = diameter;
    }

    /** Settings at their defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Averages the single beads of one channel, in 2D or 3D. The image is not changed.
     *
     * @throws BadInputException if it has no usable bead, naming why
     */
    public MeasuredPsf measure(RandomAccessibleInterval<? extends RealType<?>> image) {
        return measure(image, fraction -> {});
    }

    /** The same, with progress, cancelling, and a note of the objects that were left out. */
    public MeasuredPsf measure(RandomAccessibleInterval<? extends RealType<?>> image, Monitor monitor) {
        Grid raw = Inputs.read(image, "image");
        if (!Double.isFinite(raw.sum())) {
            throw new BadInputException(
                    "The image has pixels that are NaN or infinite. Replace them first (Process > Noise > Remove NaNs).");
        }
        Progress.advance(monitor, 0);
        BeadField field = new BeadField(raw);
        tell(field, monitor);
        BeadAverage.Measured measured = BeadAverage.of(field, share -> Progress.advance(monitor, 0.4 + 0.5 * share));
        Grid psf = measured.psf();
        if (diameter > 0) {
            checkDiameter(Math.min(Widths.of(psf, 0) * voxel.x(), Widths.of(psf, 1) * voxel.y()), monitor);
            psf = BeadSize.removed(psf, voxel, diameter);
        }
        if (!(psf.sum() > 0)) {
            throw new BadInputException("The beads are lost in the noise. Expose for longer.");
        }
        psf = PsfCropping.trimmed(psf, NEGLIGIBLE);
        psf.rescale(1 / psf.sum(), 0);
        // Without the shape of a voxel, an angle would be a guess.
        Asymmetry.of(psf, voxel).remarks(!voxel.equals(Voxel.CUBE)).forEach(monitor::note);
        return new MeasuredPsf(new BeadAverage.Measured(psf, measured.objects()), voxel);
    }

    private void checkDiameter(double width, Monitor monitor) {
        String facts = "The beads' diameter is " + text(diameter) + " and their image " + text(width, 3) + " wide";
        if (diameter > width) {
            throw new BadInputException(
                    facts
                            + ", so it shows the bead rather than the PSF. Check diameter and the pixel size, or use smaller beads.");
        } else if (diameter > 0.7 * width) {
            monitor.warn(facts + ", so the correction for their size is large and uncertain. Use smaller beads.");
        }
    }

    private static void tell(BeadField field, Monitor monitor) {
        String others =
                field.rejected().entrySet().stream().map(PsfMeasurement::words).collect(Collectors.joining(", "));
        if (field.count() == 0) {
            throw new BadInputException(
                    others.isEmpty()
                            ? "No beads were found: no spot stands clear of the noise. Check that this is an image of bright beads on a dark ground."
                            : "No usable beads were found. Of the bright objects, " + others
                                    + ". Record single beads, well apart, unsaturated and with room above and below.");
        }
        monitor.note((field.count() == 1 ? "Found 1 single bead." : "Found " + field.count() + " single beads.")
                + (others.isEmpty() ? "" : " Of the other objects, " + others + "."));
    }

    private static String words(Map.Entry<BeadField.Flaw, Integer> count) {
        return count.getValue()
                + (count.getValue() == 1 ? " is " : " are ")
                + count.getKey().words();
    }

    /** Gathers settings. A method throws {@link BadInputException} for a value out of range. */
    public static final class Builder {
        private Voxel voxel = Voxel.CUBE;
        private double diameter;

        private Builder() {}

        /** The sides of a voxel, in any one unit. Without them, lengths are in voxels. */
        public Builder voxelSize(double x, double y, double z) {
            voxel = Ranges.voxel(x, y, z);
            return this;
        }

        /** The beads' diameter, in the voxel's unit. Without it, they count as points. */
        public Builder diameter(double value) {
            diameter = Ranges.notNegative("diameter", value);
            return this;
        }

        /** Fixes the settings. */
        public PsfMeasurement build() {
            return new PsfMeasurement(voxel, diameter);
        }
    }
}
