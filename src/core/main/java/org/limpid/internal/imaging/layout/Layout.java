package org.limpid.internal.imaging.layout;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Words;

/**
 * Where the specimen lies, and the grid on which it is sought, if that is not simply the camera's. Lengths are in the unit of the voxel size.
 *
 * @param thickness of the specimen about a lone plane; 0 if all of it is in focus
 * @param deskew whether the result is set upright
 * @param upsample how many unknowns make a voxel
 * @param shift by how much the image is displaced, along the upright axes
 */
public record Layout(double thickness, Skew skew, boolean deskew, Shape upsample, Voxel shift) implements Serializable {
    public static final Layout PLAIN = new Layout(0, Skew.NONE, false, Shape.ONE, new Voxel(0, 0, 0));

    private static final int FINEST = 8;

    public Layout withThickness(double value) {
        return new Layout(Ranges.notNegative("thickness", value), skew, deskew, upsample, shift);
    }

    public Layout withSkew(Skew value) {
        return new Layout(thickness, value, deskew, upsample, shift);
    }

    public Layout withDeskew(boolean value) {
        return new Layout(thickness, skew, value, upsample, shift);
    }

    public Layout withUpsample(int x, int y, int z) {
        IntStream.of(x, y, z)
                .forEach(factor -> Ranges.allowed(
                        factor >= 1 && factor <= FINEST, "upsample", "a factor from 1 to " + FINEST, factor));
        return new Layout(thickness, skew, deskew, new Shape(x, y, z), shift);
    }

    public Layout withShift(double x, double y, double z) {
        // The sum turns -0 into 0.
        return new Layout(
                thickness,
                skew,
                deskew,
                upsample,
                new Voxel(
                        Ranges.finite("shift", x) + 0.0,
                        Ranges.finite("shift", y) + 0.0,
                        Ranges.finite("shift", z) + 0.0));
    }

    /** An axis of a single sample is not divided. */
    public Layout suiting(Shape image) {
        return new Layout(
                thickness, skew, deskew, Shape.of(axis -> image.size(axis) > 1 ? upsample.size(axis) : 1), shift);
    }

    public boolean isUpsampled() {
        return !upsample.equals(Shape.ONE);
    }

    public boolean isShifted() {
        return !shift.equals(PLAIN.shift);
    }

    /** The options that are in use, by their names in the shell. */
    public Map<String, String> describe() {
        Map<String, String> words = new LinkedHashMap<>();
        if (thickness > 0) {
            words.put("thickness", Words.number(thickness));
        }
        if (skew.exists()) {
            words.put("skew", Words.number(skew.degrees()));
            words.put("skew-axis", skew.axis() == 0 ? "x" : "y");
            words.put("deskew", Boolean.toString(deskew));
        }
        if (isUpsampled()) {
            words.put("upsample", upsample.nx() + "x" + upsample.ny() + "x" + upsample.nz());
        }
        if (isShifted()) {
            words.put("shift", words(shift));
        }
        return words;
    }

    /** As the option shift takes it. */
    public static String words(Voxel shift) {
        return Arrays.stream(shift.sides()).mapToObj(Words::number).collect(Collectors.joining("x"));
    }

    /** Where a slice of the image lies among those of the unknowns. */
    public double amongUnknowns(double slice) {
        return upsample.nz() * (slice + 0.5) - 0.5;
    }

    /** The voxel of the unknowns, whose third side is the stage's step if they are skewed. */
    public Voxel divided(Voxel camera) {
        return new Voxel(camera.x() / upsample.nx(), camera.y() / upsample.ny(), camera.z() / upsample.nz());
    }

    /** The voxel at which the PSF is needed. It is upright. About a lone plane, its depth is not decided here. */
    public Voxel ofPsf(Voxel camera) {
        return skew.upright(divided(camera));
    }

    /** How the results for an image are laid out. */
    public Framing framing(Shape image, Voxel camera) {
        Layout own = suiting(image);
        return new Framing(image, own.upsample, skew.axis(), deskew ? skew.shear(own.divided(camera)) : 0);
    }
}
