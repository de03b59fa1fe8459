package org.limpid.restore.internal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.restore.TheoreticalPsf;

/** Carries values between the public types and the internal ones, for the commands, which use both. */
public final class Access {
    private static final Map<Class<?>, Function<Object, ?>> INSIDES = new ConcurrentHashMap<>();

    private Access() {}

    /** A public type calls this as it is loaded, and so needs no public method that names an internal type. */
    public static <T> void grant(Class<T> type, Function<T, ?> inside) {
        INSIDES.put(type, value -> inside.apply(type.cast(value)));
    }

    /** The internal value that an instance of a public type holds. */
    public static <T> T inside(Object value, Class<T> type) {
        return type.cast(INSIDES.get(value.getClass()).apply(value));
    }

    /** The same optics, as the public API takes them. */
    public static TheoreticalPsf theoretical(OpticsSettings optics) {
        TheoreticalPsf.Builder psf = TheoreticalPsf.builder().model(optics.model());
        optics.figures().forEach((figure, value) -> setter(psf, figure).accept(value));
        return psf.build();
    }

    private static DoubleConsumer setter(TheoreticalPsf.Builder psf, OpticalParameter figure) {
        return switch (figure) {
            case NA -> psf::na;
            case WAVELENGTH -> psf::wavelength;
            case IMMERSION -> psf::immersion;
            case PIXEL -> psf::pixel;
            case STEP -> psf::step;
            case EXCITATION -> psf::excitation;
            case PINHOLE -> psf::pinhole;
            case PINHOLE_SPACING -> psf::pinholeSpacing;
            case SAMPLE_INDEX -> psf::sampleIndex;
            case DEPTH -> psf::depth;
            case FIRST_DEPTH -> psf::firstDepth;
            case STED_FACTOR -> psf::stedFactor;
            case STED_WAVELENGTH -> psf::stedWavelength;
            case STED_AXIAL -> psf::stedAxial;
            case EFFECTIVE_NA -> psf::effectiveNa;
            case SPHERICAL -> psf::spherical;
            case SHEET -> psf::sheet;
            case WIDTH -> psf::width;
            case AXIAL_WIDTH -> psf::axialWidth;
            case ANGLE -> psf::angle;
        };
    }
}
