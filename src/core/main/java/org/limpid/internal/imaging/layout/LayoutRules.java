package org.limpid.internal.imaging.layout;

import java.util.Optional;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.run.Words;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Boundary;

/** Refuses a layout that does not suit the image, the PSF or the other settings. It needs no pixels. */
public record LayoutRules(Layout layout, Shape image, boolean variesWithDepth) {
    /** In voxels. A larger chromatic shift is a wrong unit. */
    private static final double GREATEST_SHIFT = 50;

    /** Refuses options that exclude each other, whatever the image. Takes the name of a prior that has a stage on the camera's grid. */
    public static void checkAlone(Layout layout, boolean variesWithDepth, Boundary boundary, Optional<String> staged) {
        boolean lone = layout.thickness() > 0;

        refuseIf(
                lone && layout.skew().exists(),
                "thickness and skew do not go together: one is for a lone plane, the other for a stack.");
        refuseIf(
                lone && variesWithDepth,
                "thickness and first-depth do not go together. For a lone plane, give its depth.");
        refuseIf(
                variesWithDepth && layout.skew().exists(),
                "first-depth and skew do not go together, as the depth changes within each slice of a skewed stack. Give one depth.");
        refuseIf(
                (lone || variesWithDepth) && boundary != Boundary.UNKNOWN,
                (lone ? "thickness" : "first-depth") + " needs boundary unknown, not " + boundary + ".");
        refuseIf(
                (lone || layout.isUpsampled()) && staged.isPresent(),
                (lone ? "thickness" : "upsample") + " cannot be used with prior " + staged.orElse("")
                        + ". Choose adaptive.");
    }

    /** Takes the voxel, with NaN for a side that is not known. */
    public LayoutRules checkImage(Voxel voxel) {
        boolean deep = image.nz() > 1;
        refuseIf(
                layout.deskew() && !layout.skew().exists(),
                "deskew needs skew, the angle of the stage's scan in degrees.");
        refuseIf(
                deep && layout.thickness() > 0,
                "thickness is for a lone plane, but the image has " + image.nz()
                        + " slices. A stack needs none. If its slices are time points, say so with the option axes.");
        refuseIf(!deep && variesWithDepth, "first-depth needs a stack, but the image is one plane. Give its depth.");
        refuseIf(!deep && layout.skew().exists(), "skew needs a stack, but the image is one plane.");
        refuseIf(
                !deep && layout.shift().z() != 0,
                "shift has a part along z, but the image is one plane. Give it as XxY.");
        boolean flat = Double.isNaN(voxel.x());
        refuseIf(flat && layout.thickness() > 0, "thickness needs the voxel size, which the image lacks. Give pixel.");
        refuseIf(
                (flat || Double.isNaN(voxel.z())) && layout.skew().exists(),
                "skew needs the voxel size, which the image lacks. Give pixel, and as step the stage's travel between slices.");
        refuseIf(
                (flat && layout.isShifted())
                        || (Double.isNaN(voxel.z()) && layout.shift().z() != 0),
                "shift needs the voxel size, which the image lacks. Give pixel and step.");
        refuseIf(
                layout.thickness() > 0 && layout.thickness() < voxel.x(),
                "thickness (" + Words.number(layout.thickness())
                        + ") is less than a pixel. If that is in micrometres, write "
                        + Words.number(1000 * layout.thickness()) + ".");
        for (int axis = 0; axis < Shape.AXES; axis++) {
            double voxels = Math.abs(layout.shift().side(axis)) / voxel.side(axis);
            refuseIf(
                    voxels > Math.min(GREATEST_SHIFT, image.size(axis) / 2.0),
                    "shift is " + Words.roughly(Double.isFinite(voxels) ? voxels : 0) + " voxels along "
                            + "xyz".charAt(axis) + ", too much for a chromatic shift. It is in nanometres.");
        }
        return this;
    }

    /** For a PSF that is computed. */
    public LayoutRules checkOptics(OpticsSettings optics) {
        refuseIf(
                layout.thickness() > 0 && !optics.isWidefield(),
                "thickness is for a widefield microscope, not for model " + optics.model() + ".");
        checkRank(!optics.isFlat());
        return this;
    }

    /** For one that is given. */
    public void checkRank(boolean deepPsf) {
        refuseIf(!deepPsf && layout.thickness() > 0, "thickness needs a 3D PSF, which shows the light out of focus.");
        refuseIf(!deepPsf && variesWithDepth, "first-depth needs a 3D PSF.");
        refuseIf(!deepPsf && layout.skew().exists(), "skew needs a 3D PSF.");
        refuseIf(!deepPsf && layout.shift().z() != 0, "shift along z needs a 3D PSF.");
        refuseIf(
                !deepPsf && layout.suiting(image).upsample().nz() > 1,
                "upsample along z needs a 3D PSF. To keep the slices, write "
                        + layout.upsample().nx() + "x" + layout.upsample().ny() + "x1.");
    }

    private static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw new BadInputException(message);
        }
    }
}
