package org.limpid.internal.imaging.beads;

import java.util.ArrayList;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.imaging.psf.Widths;

/**
 * How a measured PSF departs from the symmetry of a well aligned microscope.
 *
 * @param tilt the angle between its long axis and z, in degrees; 0 for a plane
 * @param towards the direction in which it moves from slice to slice, in degrees clockwise from x
 * @param axial the light on the axis beyond the focus over that before it, or 1
 * @param lateral how far the light about its core lies to one side, in widths
 * @param elongation its longest width within the focal plane over its shortest
 */
public record Asymmetry(double tilt, double towards, double axial, double lateral, double elongation) {
    private static final double NOTABLE_TILT = 4;
    private static final double NOTABLE_AXIAL = 1.4;
    private static final double NOTABLE_LATERAL = 0.06;
    private static final double NOTABLE_ELONGATION = 1.2;

    /** The share of the peak above which a voxel belongs to the core. */
    private static final double CORE = 0.3;

    /** Takes a PSF with its peak at the centre. */
    public static Asymmetry of(Grid psf, Voxel voxel) {
        double[][] core = moments(psf, voxel, CORE * psf.max());
        double width = Math.max(Widths.of(psf, 0) * voxel.x(), Widths.of(psf, 1) * voxel.y());
        boolean deep = core[2][2] > 0;
        double slopeX = deep ? core[0][2] / core[2][2] : 0;
        double slopeY = deep ? core[1][2] / core[2][2] : 0;
        // What the tilt spreads over the plane is no elongation.
        double xx = core[0][0] - slopeX * core[0][2];
        double yy = core[1][1] - slopeY * core[1][2];
        double half = (xx + yy) / 2;
        double gap = Math.hypot((xx - yy) / 2, core[0][1] - slopeX * core[1][2]);

        return new Asymmetry(
                Math.toDegrees(Math.atan(Math.hypot(slopeX, slopeY))),
                Math.toDegrees(Math.atan2(slopeY, slopeX)),
                axial(psf),
                lateral(psf, voxel, width),
                Math.sqrt((half + gap) / (half - gap)));
    }

    /** Each with its likely cause. Takes whether the voxel is known. */
    public List<String> remarks(boolean calibrated) {
        List<String> remarks = new ArrayList<>();
        if (calibrated && tilt > NOTABLE_TILT) {
            remarks.add(
                    "The PSF is tilted by " + Math.round(tilt) + " degrees against z, mostly along "
                            + (Math.abs(Math.cos(Math.toRadians(towards))) > Math.sqrt(0.5) ? "x" : "y")
                            + ". The stage drifted, the coverslip is slanted, the optics are misaligned, or the stack is skewed.");
        }
        if (Math.max(axial, 1 / axial) > NOTABLE_AXIAL) {
            remarks.add(
                    "The PSF is lopsided along z: its axis is " + OpticalParameter.text(Math.max(axial, 1 / axial), 2)
                            + " times as bright " + (axial > 1 ? "after" : "before")
                            + " the focus. That is spherical aberration: check the immersion, the coverslip and the correction collar.");
        }
        if (lateral > NOTABLE_LATERAL) {
            remarks.add(
                    "The PSF is lopsided within its focal plane, with a tail to one side. That is coma: check that the coverslip lies flat.");
        }
        if (elongation > NOTABLE_ELONGATION) {
            remarks.add(
                    "The PSF is " + OpticalParameter.text(elongation, 2)
                            + " times as long as it is wide. That may be polarised light, astigmatism, vibration or a wrong pixel size.");
        }
        return remarks;
    }

    /** The central second moments of what lies above a level. */
    private static double[][] moments(Grid psf, Voxel voxel, double level) {
        double[] first = new double[Shape.AXES];
        double[][] second = new double[Shape.AXES][Shape.AXES];
        double total = 0;
        Shape shape = psf.shape();
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                double weight = psf.row(r)[x] - level;
                if (weight > 0) {
                    int[] at = {x - shape.nx() / 2, r % shape.ny() - shape.ny() / 2, r / shape.ny() - shape.nz() / 2};
                    total += weight;
                    for (int a = 0; a < Shape.AXES; a++) {
                        first[a] += weight * at[a] * voxel.side(a);
                        for (int b = 0; b < Shape.AXES; b++) {
                            second[a][b] += weight * at[a] * voxel.side(a) * at[b] * voxel.side(b);
                        }
                    }
                }
            }
        }
        for (int a = 0; a < Shape.AXES; a++) {
            for (int b = 0; b < Shape.AXES; b++) {
                second[a][b] = second[a][b] / total - first[a] * first[b] / (total * total);
            }
        }
        return second;
    }

    /** Compares the brightest voxel of each slice, so that a tilt plays no part, from half a width to two from the focus. */
    private static double axial(Grid psf) {
        Shape shape = psf.shape();
        double width = Widths.of(psf, 2);
        int centre = shape.nz() / 2;
        Shape plane = new Shape(shape.nx(), shape.ny(), 1);
        double[] sides = new double[2];
        for (int z = (int) Math.ceil(width / 2); z <= Math.min(centre, 2 * width); z++) {
            sides[0] += psf.crop(new int[] {0, 0, centre - z}, plane).max();
            sides[1] += psf.crop(new int[] {0, 0, centre + z}, plane).max();
        }
        return sides[0] > 0 && sides[1] > 0 ? sides[1] / sides[0] : 1;
    }

    /** The centroid of the focal plane within one and a half widths of the peak. */
    private static double lateral(Grid psf, Voxel voxel, double width) {
        int[] centre = PsfGeometry.centre(psf.shape());
        double[] sums = new double[3];
        for (int y = 0; y < psf.shape().ny(); y++) {
            for (int x = 0; x < psf.shape().nx(); x++) {
                double u = (x - centre[0]) * voxel.x() / width;
                double v = (y - centre[1]) * voxel.y() / width;
                double light = Math.hypot(u, v) <= 1.5 ? psf.get(x, y, centre[2]) : 0;
                sums[0] += light * u;
                sums[1] += light * v;
                sums[2] += light;
            }
        }
        return Math.hypot(sums[0], sums[1]) / sums[2];
    }
}
