package org.limpid.internal.imaging.psf;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.restore.BadInputException;

/** Checks a user's PSF and makes it ready for an image. */
public final class Psfs {
    /** Negative values up to this share of the light are rounding errors, and not worth a warning. */
    private static final double ROUNDING = 1e-4;

    private Psfs() {}

    /** Returns a PSF of sum 1 with no negative values. It may be {@code given}, overwritten. */
    public static Grid prepare(Grid given, Shape image, boolean recenter, Remarks remarks) {
        clean(given, remarks);
        Grid psf = given;
        Shape shape = psf.shape();
        if (image.nz() == 1 && shape.nz() > 1) {
            int focus = PsfGeometry.focalPlane(psf);
            psf = psf.crop(new int[] {0, 0, focus}, new Shape(shape.nx(), shape.ny(), 1));
            remarks.note(
                    Remark.Kind.PSF,
                    "The image is 2D and the PSF 3D, so its focal plane is used: slice " + (focus + 1) + " of "
                            + shape.nz() + ".");
        } else if (image.nz() > 1 && shape.nz() == 1) {
            remarks.note(Remark.Kind.PSF, "The PSF is 2D, so the stack is restored slice by slice.");
        }
        double pedestal = PsfGeometry.pedestal(psf);
        if (pedestal > 0) {
            remarks.warn(
                    Remark.Kind.PSF_FLAW,
                    String.format(
                            Locale.ROOT,
                            "The PSF seems to sit on a background of about %.3g, which holds %.0f%% of its light. "
                                    + "Subtract that from the PSF first (Process > Math > Subtract).",
                            pedestal,
                            Math.min(100, 100 * pedestal * (double) psf.shape().count() / psf.sum())));
        }
        if (recenter) {
            psf = PsfGeometry.recentred(psf);
        } else {
            warnIfOffCentre(psf, remarks);
        }
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    private static void clean(Grid psf, Remarks remarks) {
        long broken = 0;
        double positive = 0;
        double negative = 0;
        for (int r = 0; r < psf.shape().rows(); r++) {
            float[] row = psf.row(r);
            for (int x = 0; x < row.length; x++) {
                if (!Float.isFinite(row[x])) {
                    broken++;
                    row[x] = 0;
                }
                positive += Math.max(row[x], 0);
                negative -= Math.min(row[x], 0);
                row[x] = Math.max(row[x], 0);
            }
        }
        if (broken == psf.shape().count()) {
            throw new BadInputException("Every value of the PSF is NaN or infinite. Check how it was made.");
        }
        if (positive == 0 && negative == 0) {
            throw new BadInputException("The PSF is empty: all its values are zero. Check that it is the right image.");
        }
        if (negative >= positive) {
            throw new BadInputException(
                    "The PSF is negative: its values sum to " + Words.number(Words.rounded(positive - negative))
                            + ". A PSF is a bright spot on zero; check whether too much background was subtracted.");
        }
        if (broken > 0) {
            remarks.warn(
                    Remark.Kind.PSF_FLAW,
                    "In the PSF, " + Words.pixels(broken, psf.shape()) + " NaN or infinite, and taken as zero.");
        }
        if (negative > ROUNDING * positive) {
            remarks.warn(
                    Remark.Kind.PSF_FLAW,
                    String.format(
                            Locale.ROOT,
                            "The PSF has negative values (%.2g%% of its light), which are taken as zero. "
                                    + "If they are noise, crop it closer to the spot or average more beads.",
                            100 * negative / positive));
        }
    }

    private static void warnIfOffCentre(Grid psf, Remarks remarks) {
        int[] peak = PsfGeometry.peak(psf);
        int[] centre = PsfGeometry.centre(psf.shape());
        boolean far = IntStream.range(0, Shape.AXES).anyMatch(axis -> Math.abs(peak[axis] - centre[axis]) > 1);
        boolean corner = Arrays.equals(peak, new int[Shape.AXES]) && psf.shape().count() > 4;
        if ((far || corner) && psf.get(centre[0], centre[1], centre[2]) < 0.95 * psf.max()) {
            remarks.warn(
                    Remark.Kind.PSF_FLAW,
                    "The PSF's peak is " + (corner ? "in the corner" : "off centre") + ", at "
                            + Arrays.toString(peak) + " rather than " + Arrays.toString(centre)
                            + ", which shifts the result. Turn on recenter to move the peak to the centre.");
        }
    }

    /** For a PSF that is to be estimated: a plane holds nothing of other slices, and each slice would have its own. */
    public static void requireRankOf(Shape image, Shape psf) {
        String sizes = "The image is " + image + " and the PSF " + psf + ". ";
        if (image.nz() > 1 && psf.nz() == 1) {
            throw new BadInputException(sizes + "A stack needs a 3D PSF to start from. "
                    + "If its slices are time points, correct its axes (Image > Properties).");
        }
        if (image.nz() == 1 && psf.nz() > 1) {
            throw new BadInputException(
                    sizes + "A plane needs a 2D PSF to start from, such as this one's focal plane.");
        }
        if (image.nz() == 1 && image.nx() > 1 && image.ny() > 1 && (psf.nx() == 1) != (psf.ny() == 1)) {
            throw new BadInputException(sizes + "A plane needs a 2D PSF to start from. Pad this line with zeros.");
        }
        if (image.nz() == 1 && ((image.nx() == 1 && psf.nx() > 1) || (image.ny() == 1 && psf.ny() > 1))) {
            throw new BadInputException(sizes + "A line needs a 1D PSF along it to start from.");
        }
    }
}
