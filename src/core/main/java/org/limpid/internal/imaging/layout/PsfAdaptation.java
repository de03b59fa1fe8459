package org.limpid.internal.imaging.layout;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.imaging.psf.Resampling;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** Carries a PSF that a user gave to the upright voxel that a layout needs. */
public final class PsfAdaptation {
    /** Voxels that differ by more are not a choice of sampling, but a wrong calibration. */
    private static final double GREATEST_RATIO = 12;

    /** Sides that differ by less count as equal. */
    private static final double SAME = 0.02;

    /** In pixels for each slice. A lesser lean may be the bead's own. */
    private static final double CLEAR_LEAN = 0.5;

    private final int axis;
    private final double shear;
    private final Voxel own;
    private final double[] ratios;

    /**
     * Decides on one PSF, and tells the monitor. The slices of a skewed stack's PSF lie a step of the stage apart if it leans like the stack,
     * and are otherwise upright.
     *
     * @param stated its voxel, in the camera's unit, with NaN for the sides that are taken to suit the image
     */
    public PsfAdaptation(Supplier<Grid> psf, Voxel stated, PsfOrder order, Voxel camera, Monitor monitor) {
        Layout layout = order.layout();
        Skew skew = layout.skew();
        Voxel scanned = new Voxel(or(stated.x(), camera.x()), or(stated.y(), camera.y()), or(stated.z(), camera.z()));
        axis = skew.axis();
        shear = skew.exists() && leans(psf.get(), skew, scanned, monitor) ? skew.shear(scanned) : 0;
        own = shear != 0 || Double.isNaN(stated.z()) ? skew.upright(scanned) : scanned;
        Voxel wanted = layout.ofPsf(camera);
        ratios = new double[] {
            wanted.x() / own.x(), wanted.y() / own.y(), order.image().nz() > 1 ? wanted.z() / own.z() : 1
        };
        Arrays.setAll(ratios, along -> Math.abs(ratios[along] - 1) > SAME ? ratios[along] : 1);
        String facts = "The PSF's voxels are " + words(own, order) + " and the "
                + (layout.isUpsampled() ? "result's " : "image's ") + words(wanted, order);
        if (Arrays.stream(ratios).anyMatch(ratio -> ratio > GREATEST_RATIO || ratio < 1 / GREATEST_RATIO)) {
            throw new BadInputException(
                    facts
                            + ", too far apart to resample. Correct the calibration (Image > Properties), or give the image's pixel and step in nanometres.");
        } else if (resamples()) {
            monitor.note(facts + ", so the PSF is resampled.");
        }
    }

    /** The distance between the slices of an adapted PSF. */
    public double step() {
        return own.z() * ratios[2];
    }

    /** The same over that of the PSF as it was given. */
    public double stepRatio() {
        return ratios[2];
    }

    /** It may be the same grid. One without light is left for the deconvolution to refuse, and one that is stored wrapped is unwrapped first. */
    public Grid adapted(Grid psf) {
        if ((shear == 0 && !resamples()) || !(psf.max() > 0)) {
            return psf;
        }
        boolean wrapped = psf.get(0, 0, 0) == psf.max() && psf.min() < psf.max();
        Grid finite = Resampling.resampled(wrapped ? PsfGeometry.recentred(psf) : psf, 1, 1, 1);
        return Resampling.resampled(shear == 0 ? finite : PsfPlacement.upright(finite, axis, shear), ratios);
    }

    private boolean resamples() {
        return Arrays.stream(ratios).anyMatch(ratio -> ratio != 1);
    }

    private static boolean leans(Grid psf, Skew skew, Voxel scanned, Monitor monitor) {
        double shear = skew.shear(scanned);
        double along = -PsfPlacement.lean(psf, skew.axis()) / shear;
        double across = PsfPlacement.lean(psf, 1 - skew.axis()) / shear;
        if (Math.abs(shear) >= CLEAR_LEAN && (along < -0.5 || Math.abs(across) > Math.max(0.5, along))) {
            throw new BadInputException("The PSF leans, but not as " + skew + " would have it. "
                    + (along < -0.5 ? "Change the sign of skew." : "Change skew-axis."));
        }
        monitor.note(
                along > 0.5
                        ? "The PSF is skewed like the stack."
                        : "The PSF is upright, and is skewed to suit the stack.");
        return along > 0.5;
    }

    private static double or(double side, double otherwise) {
        return Double.isNaN(side) ? otherwise : side;
    }

    private static String words(Voxel voxel, PsfOrder order) {
        return Arrays.stream(voxel.sides())
                .limit(order.image().nz() > 1 ? 3 : 2)
                .filter(Double::isFinite)
                .mapToObj(side -> String.format(Locale.ROOT, "%.4g", side))
                .collect(Collectors.joining(" x ", "", " nm"));
    }
}
