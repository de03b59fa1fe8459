package org.limpid.internal.sparse;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.limpid.internal.frame.BlockDct;
import org.limpid.internal.frame.Contourlets;
import org.limpid.internal.frame.TightFrame;
import org.limpid.internal.frame.Union;
import org.limpid.internal.frame.Wavelets;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.restore.Frame;

/** One frame or a union, and how it is laid over an image. A new frame is registered here. */
public record Dictionary(List<Frame> frames) implements Serializable {
    private static final int LEVELS_IN_PLANES = 4;
    private static final int LEVELS_IN_STACKS = 3;

    /** Blocks of the cosine transform. In a stack they overlap less, which keeps the redundancy at 8 against 16. */
    private static final int BLOCK = 8;

    private static final int BLOCK_DEPTH = 4;

    public Dictionary {
        frames = frames.stream().distinct().sorted().toList();
    }

    public static Dictionary of(Frame... frames) {
        return new Dictionary(List.of(frames));
    }

    public boolean isLearned() {
        return frames.contains(Frame.LEARNED);
    }

    /** Without the network, which is no frame of atoms. The methods that follow are for such a dictionary. */
    public Dictionary fixed() {
        return new Dictionary(
                frames.stream().filter(frame -> frame != Frame.LEARNED).toList());
    }

    public boolean isPlanar() {
        return frames.contains(Frame.CONTOURLET);
    }

    /** What the sizes of a frame over this image must be multiples of. */
    public Shape unit(Shape image) {
        if (isPlanar()) {
            return new Shape(2 * Contourlets.UNIT, 2 * Contourlets.UNIT, 1);
        }
        return Shape.of(axis -> image.size(axis) == 1
                ? 1
                : frames.contains(Frame.ORTHOGONAL)
                        ? 1 << levels(image)
                        : frames.contains(Frame.DCT) ? stride(image).size(axis) : 1);
    }

    /** How many floats a fit takes that keeps so many sets of coefficients. */
    public double floats(Shape tile, int vectors) {
        return (20.0 + vectors * redundancy(tile)) * (double) tile.count();
    }

    /** How many coefficients it has for each voxel. */
    private int redundancy(Shape shape) {
        boolean deep = shape.nz() > 1;
        return frames.stream()
                .mapToInt(frame -> switch (frame) {
                    case HAAR, WAVELET -> 1 + levels(shape) * (deep ? 7 : 3);
                    case ORTHOGONAL -> 1;
                    case DCT -> deep && shape.nz() >= BLOCK_DEPTH ? 8 : 16;
                    case CONTOURLET -> 8;
                    case LEARNED -> 0;
                })
                .sum();
    }

    /** Takes a size that is a multiple of the unit. */
    public TightFrame over(Shape shape, Workers workers) {
        return Union.of(
                frames.stream().map(frame -> part(frame, shape, workers)).toList(), workers);
    }

    private static TightFrame part(Frame frame, Shape shape, Workers workers) {
        return switch (frame) {
            case HAAR -> Wavelets.HAAR.undecimated(shape, levels(shape), workers);
            case WAVELET -> Wavelets.DAUBECHIES.undecimated(shape, levels(shape), workers);
            case ORTHOGONAL -> Wavelets.SYMLET.orthogonal(shape, levels(shape), workers);
            case DCT ->
                BlockDct.of(shape, new Shape(BLOCK, BLOCK, Math.min(BLOCK_DEPTH, shape.nz())), stride(shape), workers);
            case CONTOURLET -> new Contourlets(shape, workers);
            case LEARNED -> throw new IllegalArgumentException("The network has no atoms.");
        };
    }

    private static int levels(Shape shape) {
        return shape.nz() > 1 ? LEVELS_IN_STACKS : LEVELS_IN_PLANES;
    }

    private static Shape stride(Shape shape) {
        return shape.nz() > 1 ? new Shape(4, 4, shape.nz() >= BLOCK_DEPTH ? 2 : 1) : new Shape(2, 2, 1);
    }

    /** Its word in the shell, such as haar+dct. */
    @Override
    public String toString() {
        return frames.stream().map(Frame::toString).collect(Collectors.joining("+"));
    }
}
