package org.limpid.internal.imaging.layout;

import java.io.Serializable;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Words;

/**
 * The slices of a stage-scanned light sheet. The specimen moves at an angle to the focal plane, so each slice shows it displaced.
 *
 * @param degrees positive if later slices lie further along the axis; 0 for an upright stack
 * @param axis 0 for x, or 1 for y
 */
public record Skew(double degrees, int axis) implements Serializable {
    public static final Skew NONE = new Skew(0, 0);

    private static final double LEAST = 5;

    /** Refuses an angle that is out of range. One above 90 degrees leans the other way. */
    public static Skew checked(double degrees, int axis) {
        Ranges.allowed(axis == 0 || axis == 1, "skew-axis", "0 for x or 1 for y", axis);
        double acute = Math.abs(degrees) > 90 ? degrees - Math.copySign(180, degrees) : degrees;
        Ranges.allowed(
                degrees == 0 || (Math.abs(degrees) < 180 && Math.abs(acute) >= LEAST),
                "skew",
                "0, or an angle of 5 to 175 degrees with either sign",
                degrees);
        return degrees == 0 ? NONE : new Skew(acute, axis);
    }

    public boolean exists() {
        return degrees != 0;
    }

    /** With the distance between the slices in place of the stage's step. */
    public Voxel upright(Voxel scanned) {
        return exists()
                ? new Voxel(scanned.x(), scanned.y(), scanned.z() * Math.sin(Math.toRadians(Math.abs(degrees))))
                : scanned;
    }

    /** In pixels: how much further along the axis each slice lies than the one before. */
    public double shear(Voxel scanned) {
        return Math.signum(degrees) * Math.cos(Math.toRadians(degrees)) * scanned.z() / scanned.side(axis);
    }

    /** As the options give it. */
    @Override
    public String toString() {
        return "skew " + Words.number(degrees) + " and skew-axis " + (axis == 0 ? "x" : "y");
    }
}
