package org.limpid.internal.blind;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.BadInputException;

/**
 * Where an estimate of the PSF may have light.
 *
 * @param allowed 1 there and 0 elsewhere; null if the user set no limit
 */
record PsfSupport(Grid allowed) {

    /** Why nothing can be estimated from such a start, and the remedy. */
    static final String ONE_VOXEL = "The PSF is a single voxel, which leaves an estimate no room, so it is kept. "
            + "Start from one that is about as wide as the blur.";

    /** A loss of light above this share is worth a note. */
    private static final double NOTABLE_LOSS = 0.01;

    /** Reads the user's support, which may be null, for a start. */
    static PsfSupport of(RandomAccessibleInterval<? extends RealType<?>> given, Grid start, Remarks remarks) {
        if (given == null) {
            return new PsfSupport(null);
        }
        Grid marks = Inputs.read(given, "support");
        Shape shape = marks.shape();
        if (shape.nz() > 1 && start.shape().nz() == 1) {
            throw new BadInputException(
                    "The support is " + shape + ", but the PSF is " + start.shape() + ". Give a support of one slice.");
        }
        Grid allowed = Grid.of(
                new Shape(
                        shape.nx(),
                        shape.ny(),
                        shape.nz() > 1 ? shape.nz() : start.shape().nz()),
                (x, y, z) -> Math.abs(marks.get(x, y, z % shape.nz())) > 0 ? 1 : 0);
        if (allowed.max() == 0) {
            throw new BadInputException("The support is zero everywhere, which leaves the PSF no room. "
                    + "The PSF may have light where the support is not zero.");
        }
        PsfSupport support = new PsfSupport(allowed);
        double inside = support.cut(start).sum();
        if (!(inside > 1e-6)) {
            throw new BadInputException(
                    "The PSF has no light inside the support. Their centres, at size / 2, are laid on each other.");
        }
        if (1 - inside > NOTABLE_LOSS) {
            remarks.note(
                    Remark.Kind.PSF,
                    Math.round(100 * (1 - inside))
                            + "% of the given PSF's light lies outside the support, and is dropped.");
        }
        return support;
    }

    /** Whether an estimate has shrunk to a point, or grown a spike, that its start did not have. */
    static boolean hasCollapsed(Grid estimate, Grid start) {
        return estimate.max()
                > Math.min(10 * start.max(), Math.max(0.5, Math.min(1.5 * start.max(), (1 + start.max()) / 2)));
    }

    /** The part of a PSF that lies inside, scaled to sum 1. Without a limit, the PSF itself. */
    Grid confine(Grid psf) {
        if (allowed == null) {
            return psf;
        }
        Grid inside = cut(psf);
        inside.rescale(1 / inside.sum(), 0);
        return inside;
    }

    /** Whether an estimate from this start would have to be a single voxel, as the start is. */
    boolean leavesNoRoom(Grid start) {
        return allowed == null && start.shape().count() == 1;
    }

    /** The support as a grid of the given size. */
    Grid framed(Shape size) {
        return allowed == null ? Grid.filled(size, 1) : allowed.centred(size);
    }

    private Grid cut(Grid psf) {
        Grid framed = psf.centred(allowed.shape());
        return Grid.of(allowed.shape(), (x, y, z) -> framed.get(x, y, z) * allowed.get(x, y, z));
    }
}
