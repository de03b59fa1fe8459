package org.limpid.internal.fourier;

/** A complex factor of modulus 1. The negated sine is stored, not derived, for the reason in {@link Butterflies}. */
record Twiddle(float cos, float sin, float minusSin) {
    /** The factor exp(-2 pi i turns). */
    static Twiddle clockwise(double turns) {
        float sin = (float) StrictMath.sin(2 * Math.PI * turns);
        return new Twiddle((float) StrictMath.cos(2 * Math.PI * turns), -sin, sin);
    }
}
