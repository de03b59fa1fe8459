package org.limpid.internal.imaging.psf;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.limpid.restore.BadInputException;

/** A number that a computed PSF may depend on, with the range in which it makes sense. */
public enum OpticalParameter {
    NA("the objective's numerical aperture", 0.01, 2, false),
    WAVELENGTH("the wavelength of the emitted light, in nm", 200, 2500, true),
    IMMERSION("air, water, silicone, glycerol, oil or a refractive index", 1, 2.5, false),
    PIXEL("the width of a pixel in the specimen, in nm", 1e-6, 1e9, true),
    STEP("the distance between slices, in nm", 1e-6, 1e9, true),
    EXCITATION("the wavelength of the laser, in nm", 200, 2500, true),
    PINHOLE("the pinhole's diameter in Airy units", 0.01, 20, false),
    PINHOLE_SPACING("the distance between pinholes, in their diameters", 1, 30, false),
    SAMPLE_INDEX("the specimen's refractive index", 1, 2.5, false),
    DEPTH("the distance from the coverslip, in nm", -2e6, 2e6, true),
    FIRST_DEPTH("the distance of the first slice from the coverslip, in nm", -2e6, 2e6, true),
    EFFECTIVE_NA("the aperture that is really filled", 0.01, 2, false),
    SPHERICAL("spherical aberration, in waves RMS", -1, 1, false),
    SHEET("the light sheet's full width at half maximum, in nm", 100, 1e6, true),
    STED_FACTOR("the saturation factor of the depletion", 0, 1000, false),
    STED_WAVELENGTH("the wavelength of the depleting laser, in nm", 200, 2500, true),
    STED_AXIAL("the share of the depleting power that narrows the focus along z", 0, 1, false),
    WIDTH("the shape's full width at half maximum, in nm", 1e-6, 1e9, true),
    AXIAL_WIDTH("the shape's full width at half maximum along z, in nm", 0, 1e9, true),
    ANGLE("the direction of the motion, in degrees", -360, 360, false);

    private final String meaning;
    private final double least;
    private final double most;
    private final boolean length;

    OpticalParameter(String meaning, double least, double most, boolean length) {
        this.meaning = meaning;
        this.least = least;
        this.most = most;
        this.length = length;
    }

    /** A number for a message or a setting: plain, and of at most six digits. */
    public static String text(double value) {
        return text(value, 6);
    }

    public static String text(double value, int digits) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(new MathContext(digits))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(value);
    }

    /** Whether it is in nanometres. */
    public boolean isLength() {
        return length;
    }

    public boolean allows(double value) {
        return value >= least && value <= most;
    }

    /** Returns the value, or refuses it. */
    public double checked(double value) {
        if (allows(value)) {
            return value;
        }
        String hint = "";
        if (length && allows(value * 1e3)) {
            hint = " If that is in micrometres, write " + text(value * 1e3) + ".";
        } else if (length && allows(value * 1e9)) {
            hint = " If that is in metres, write " + text(value * 1e9) + ".";
        } else if (this == PINHOLE && value > most) {
            hint = " A size in micrometres will not do: the microscope's software also shows Airy units (AU).";
        }
        throw new BadInputException(explained() + " must be from " + text(least) + " to " + text(most) + ", not "
                + text(value) + "." + hint);
    }

    /** Its name, and in brackets what it is. */
    public String explained() {
        return this + " (" + meaning + ")";
    }

    /** Its name in the shell. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
