package org.limpid.internal.imaging.psf;

/** Interpolation by a windowed sinc, which unlike a linear one does not widen a narrow peak. */
public final class Lanczos {
    public static final int REACH = 4;

    private Lanczos() {}

    /** The weights of the samples from {@code 1 - REACH} to {@code REACH}, for a position from 0 to 1. */
    public static double[] taps(double fraction) {
        double[] taps = new double[2 * REACH];
        double sum = 0;
        for (int i = 0; i < taps.length; i++) {
            double t = Math.PI * (i + 1 - REACH - fraction);
            taps[i] = Math.abs(t) < 1e-9 ? 1 : REACH * Math.sin(t) * Math.sin(t / REACH) / (t * t);
            sum += taps[i];
        }
        for (int i = 0; i < taps.length; i++) {
            taps[i] /= sum;
        }
        return taps;
    }

    /** The same for the samples from {@code -REACH} on, and a position from -1 to 1. */
    public static double[] tapsAbout(double position) {
        double[] taps = new double[2 * REACH + 1];
        if (Math.abs(position) < 1e-6) {
            taps[REACH] = 1;
        } else {
            System.arraycopy(taps(position - Math.floor(position)), 0, taps, position < 0 ? 0 : 1, 2 * REACH);
        }
        return taps;
    }

    static double at(double[] line, double position) {
        int floor = (int) Math.floor(position);
        return at(line, floor, taps(position - floor));
    }

    /** The samples at the ends are repeated. */
    public static double at(double[] line, int floor, double[] taps) {
        double sum = 0;
        for (int i = 0; i < taps.length; i++) {
            sum += taps[i] * line[Math.max(0, Math.min(line.length - 1, floor + i + 1 - REACH))];
        }
        return sum;
    }
}
