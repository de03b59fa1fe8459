package org.limpid.restore;

import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;

/** The result of a {@link Compression}: the bytes, and what will come back from them. */
public final class CompressedImage {
    private final byte[] bytes;
    private final Restoration restoration;
    private final Img<FloatType> mask;
    private final double density;
    private final double meanSquaredError;

    CompressedImage(byte[] bytes, Restoration restoration, Img<FloatType> mask, double density, double error) {
        this.bytes = bytes;
        this.restoration = restoration;
        this.mask = mask;
        this.density = density;
        meanSquaredError = error;
    }

    /** A whole .lpd file, in an array of the caller's own. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** The image that {@link Compression#decompress} will return, and the course of the search for the mask. */
    public Restoration restoration() {
        return restoration;
    }

    /** 1 at the pixels that are stored, and 0 at the others. */
    public Img<FloatType> mask() {
        return mask;
    }

    /** The share of the pixels that are stored. */
    public double density() {
        return density;
    }

    /** Of what comes back, in the input's units. */
    public double meanSquaredError() {
        return meanSquaredError;
    }
}
