package org.limpid.restore;

import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.diffusion.CompressionRun;
import org.limpid.internal.grid.Images;

/** The result of a {@link Compression}: the bytes, and what will come back from them. */
public final class CompressedImage {
    private final byte[] bytes;
    private final Restoration restoration;
    private final Img<FloatType> mask;
    private final double density;
    private final double meanSquaredError;

    CompressedImage(CompressionRun.Compressed done, long... dimensions) {
        bytes = done.file().bytes();
        restoration = new Restoration(done.result(), dimensions);
        mask = Images.toImage(done.mask(), dimensions);
        density = done.mask().mean();
        meanSquaredError = done.error();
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
