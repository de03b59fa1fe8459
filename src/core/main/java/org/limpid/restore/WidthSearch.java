package org.limpid.restore;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.optics.Resampling;

/** Finds how far a PSF must be stretched, sideways and along z, to predict held-out pixels best. */
final class WidthSearch {

    /** Widths lie on a lattice of this ratio. A sparse specimen already suffers from a PSF that is 5% too wide. */
    private static final double RATIO = 1.04;

    /** The first steps span this many of its points. */
    private static final int STRIDE = 4;

    /** The lattice reaches this far to either side, which is a factor of 2.2. */
    private static final int REACH = 20;

    /** The most that any estimate is wider than its start. */
    static final double WIDEST = StrictMath.pow(RATIO, REACH);

    private final PsfJury jury;
    private final Grid start;
    private final PsfSupport support;
    private final Map<Stretch, PsfJury.Entry> tried = new LinkedHashMap<>();
    private Stretch best = Stretch.NONE;

    /** A point of the lattice. */
    record Stretch(int lateral, int axial) {

        static final Stretch NONE = new Stretch(0, 0);

        double lateralFactor() {
            return StrictMath.pow(RATIO, lateral);
        }

        double axialFactor() {
            return StrictMath.pow(RATIO, axial);
        }

        private Stretch plus(int times, Stretch step) {
            return new Stretch(lateral + times * step.lateral, axial + times * step.axial);
        }
    }

    WidthSearch(PsfJury jury, Grid start, PsfSupport support) {
        this.jury = jury;
        this.start = start;
        this.support = support;
        tried.put(Stretch.NONE, jury.enter(start, null));
    }

    /** A PSF of sum 1, wider by the factors. An axis of one sample stays so. */
    static Grid stretched(Grid psf, double lateral, double axial) {
        Shape shape = psf.shape();
        Grid wider = Resampling.resampled(
                psf, shape.nx() > 1 ? 1 / lateral : 1, shape.ny() > 1 ? 1 / lateral : 1, 1 / axial);
        double sum = wider.sum();
        return Grid.of(wider.shape(), (x, y, z) -> Math.max(0, wider.get(x, y, z)) / sum);
    }

    PsfJury.Entry entry(Stretch stretch) {
        return tried.get(stretch);
    }

    /** Of the widths that the data cannot tell from the best, the one that is nearest to the start. */
    Stretch find() {
        List<Stretch> ways =
                start.shape().nz() > 1 ? List.of(new Stretch(1, 0), new Stretch(0, 1)) : List.of(new Stretch(1, 0));
        for (int stride = STRIDE; stride > 0; stride /= 2) {
            for (Stretch way : ways) {
                if (!walk(way, -stride)) {
                    walk(way, stride);
                }
            }
            if (stride < STRIDE && best.equals(Stretch.NONE)) {
                break;
            }
        }
        HeldOut.Score least = tried.get(best).score();
        return tried.keySet().stream()
                .filter(stretch -> least.leadOver(tried.get(stretch).score()) < 1)
                .min(Comparator.comparingInt(stretch -> Math.abs(stretch.lateral) + Math.abs(stretch.axial)))
                .orElse(best);
    }

    /** Goes on while the loss falls, and returns whether it did. */
    private boolean walk(Stretch way, int stride) {
        Stretch from = best;
        for (Stretch next = best.plus(stride, way); isBetter(next); next = best.plus(stride, way)) {
            best = next;
        }
        return !best.equals(from);
    }

    private boolean isBetter(Stretch stretch) {
        if (Math.max(Math.abs(stretch.lateral), Math.abs(stretch.axial)) > REACH) {
            return false;
        }
        if (!tried.containsKey(stretch)) {
            Grid psf = support.confine(stretched(start, stretch.lateralFactor(), stretch.axialFactor()));
            if (!Double.isFinite(psf.sum()) || PsfSupport.hasCollapsed(psf, start)) {
                return false;
            }
            tried.put(stretch, jury.enter(psf, tried.get(best)));
        }
        return tried.get(stretch).loss() < tried.get(best).loss();
    }
}
