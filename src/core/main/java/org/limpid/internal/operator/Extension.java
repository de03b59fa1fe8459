package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.fourier.Ring;
import org.limpid.internal.fourier.Sizes;
import org.limpid.internal.grid.Shape;

/** What a blur takes to lie beyond the edge of the image. */
public enum Extension {
    /** Further unknowns: the blur's domain is larger than the image by the PSF's reach. */
    UNKNOWN,
    PERIODIC,
    /** The mirror image, with the edge sample repeated. */
    REFLEXIVE,
    ZERO;

    /** Lays out an axis of n samples for a kernel whose tap {@code centre} leaves a sample in place. */
    Ring ring(int axis, int n, int taps, int centre) {
        return ring(axis, n, taps, centre, 1);
    }

    /** The same, on a circle of at least {@code least} samples, which is at most the number of taps. */
    Ring ring(int axis, int n, int taps, int centre, int least) {
        int before = taps - 1 - centre;
        int inputs = this == UNKNOWN ? n + taps - 1 : n;
        int needed = switch (this) {
            case ZERO -> n + Math.max(before, centre);
            case PERIODIC -> Sizes.atLeast(n, axis) == n && n >= least ? n : n + taps - 1;
            case UNKNOWN, REFLEXIVE -> n + taps - 1;
        };
        int size = Sizes.atLeast(Math.max(needed, least), axis);
        int[] sources = new int[size];
        Arrays.setAll(sources, p -> p < inputs ? p : Ring.NONE);
        if ((this == PERIODIC && size > n) || this == REFLEXIVE) {
            for (int p = -before; p < n + centre; p++) {

                sources[Math.floorMod(p, size)] = this == PERIODIC ? Math.floorMod(p, n) : Shape.reflect(p, n);
            }
        }
        return new Ring(inputs, n, this == UNKNOWN ? taps - 1 : centre, sources);
    }
}
