package org.limpid.io.internal.imagej;

import java.util.Locale;
import java.util.Optional;

/** The immersion media by name. */
public final class ImmersionMedium {
    private ImmersionMedium() {}

    /** The usual refractive index of a medium, under the names that microscopes give it too. */
    public static Optional<Double> index(String name) {
        return Optional.ofNullable(
                switch (name.strip().toLowerCase(Locale.ROOT)) {
                    case "air", "dry" -> 1.0;
                    case "water", "waterdipping" -> 1.333;
                    case "silicone", "siliconeoil", "silicone oil" -> 1.406;
                    case "glycerol", "glycerin", "glycerine", "glyc" -> 1.456;
                    case "oil" -> 1.518;
                    default -> null;
                });
    }
}
