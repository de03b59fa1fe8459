package org.limpid.io.internal.zarr;

import ij.measure.Calibration;
import ij.util.Tools;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Lengths;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.imagej.TimeUnits;

/** Where the voxels of an OME-Zarr image lie, in space and time. */
final class ZarrSpace {
    private final String letters;
    private final List<Json> axes;
    private final double[] steps;
    private final double[] starts;

    /** Takes those that own transformations, in the order in which they apply. */
    ZarrSpace(String letters, List<Json> axes, List<Json> owners) {
        this.letters = letters;
        this.axes = axes;
        steps = new double[axes.size()];
        starts = new double[axes.size()];
        Arrays.fill(steps, 1);
        for (Json change : owners.stream()
                .flatMap(owner -> owner.get("coordinateTransformations").list().stream())
                .toList()) {
            for (int d = 0; d < steps.length; d++) {
                double factor = entry(change.get("scale"), d, 1);
                steps[d] *= factor;
                starts[d] = starts[d] * factor + entry(change.get("translation"), d, 0);
            }
        }
    }

    private static double entry(Json list, int axis, double absent) {
        return axis < list.list().size()
                ? Tools.parseDouble(list.list().get(axis).text(""))
                : absent;
    }

    void doubt(StoredImage stored) {
        for (int d = 0; d < steps.length; d++) {
            if ("XYZ".indexOf(letters.charAt(d)) >= 0 && !(steps[d] > 0 && Double.isFinite(steps[d]))) {
                stored.doubtVoxel(letters.charAt(d), Double.toString(steps[d]));
            }
        }
    }

    /** Sides that all lack a unit still give the shape of a voxel. */
    void calibrate(Calibration calibration) {
        boolean unitless = IntStream.range(0, steps.length)
                .allMatch(d -> "XYZ".indexOf(letters.charAt(d)) < 0 || Double.isNaN(Lengths.nanometres(unit(d))));
        double[] sides = new double[Shape.AXES];
        double[] corner = new double[Shape.AXES];
        for (int d = 0; d < steps.length; d++) {
            int side = "XYZ".indexOf(letters.charAt(d));
            if (side >= 0) {
                double micrometres = unitless ? 1 : Lengths.nanometres(unit(d)) / 1e3;
                sides[side] = steps[d] * micrometres;
                corner[side] = starts[d] * micrometres;
            } else if (letters.charAt(d) == 'T' && !unit(d).isEmpty() && steps[d] > 0) {
                calibration.frameInterval = steps[d];
                calibration.setTimeUnit(TimeUnits.forImageJ(unit(d)));
            }
        }
        if (!unitless || Arrays.stream(sides).anyMatch(side -> side > 0 && side != 1)) {
            StoredImage.calibrate(calibration, sides[0], sides[1], sides[2]);
            calibration.setUnit(unitless && calibration.scaled() ? "unit" : calibration.getUnit());
        }
        StoredImage.place(calibration, corner);
    }

    private String unit(int axis) {
        return axes.get(axis).get("unit").text("");
    }
}
