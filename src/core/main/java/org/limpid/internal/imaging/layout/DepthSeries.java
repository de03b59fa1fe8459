package org.limpid.internal.imaging.layout;

import static org.limpid.internal.imaging.psf.OpticalParameter.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.imaging.psf.PupilFigures;
import org.limpid.internal.operator.Kernels;

/** Computes the PSFs of a stack under an index mismatch, at as many depths as their blend needs. */
public final class DepthSeries {
    /** A blend may differ from the PSF between its two by this share of the norm. */
    private static final double ERROR = 0.2;

    private static final int MOST_PSFS = 12;
    private static final double FEWEST_SLICES = 2;

    /** The blend is judged on the middle of the PSFs. */
    private static final int JUDGED = 25;

    /** In nanometres. A depth of 0 would lose its sign. */
    private static final double COVERSLIP = 1;

    private final PsfRun first;
    private final double sign;
    private final double origin;

    /** A PSF for judging, and where it holds. */
    private record Knot(double depth, double slice, Grid middle) {}

    /** The knot between two others, and how far their blend is from it. */
    private record Gap(Knot knot, double error) {}

    private DepthSeries(PsfRun first) {
        this.first = first;
        sign = first.optics().pupil().depth() < 0 ? -1 : 1;
        origin = first.focus();
    }

    /** Takes the run for the first slice. All are on one scale, on which the typical one has sum 1. */
    public static Kernels of(PsfRun first, Shape image) {
        return new DepthSeries(first).compute(image);
    }

    private Kernels compute(Shape image) {
        double start = Math.abs(first.optics().pupil().depth());
        double end = depthAt(image.nz() - 1);
        // The common scale keeps a point's light, so a widefield PSF need not widen with depth to hold all of its haze.
        Shape size = first.optics().isWidefield()
                ? at(Math.min(start, end)).sizeFor(image)
                : at(Math.max(start, end)).forImage(image).shape();
        List<Knot> knots = knots(start, end, new Shape(JUDGED, JUDGED, size.nz()).atMost(size));
        Kernels kernels = new Kernels(
                knots.stream()
                        .map(knot -> at(knot.depth).onCommonScale(at(knot.depth).ofSize(size)))
                        .toList(),
                knots.stream().map(Knot::slice).toList());
        double sum = kernels.typical().sum();
        kernels.grids().forEach(psf -> psf.rescale(1 / sum, 0));
        tell(start, end, slice(end), knots.size(), image.nz());
        return kernels;
    }

    private List<Knot> knots(double start, double end, Shape size) {
        List<Knot> knots = new ArrayList<>(List.of(knot(start, size)));
        Knot last = knot(end, size);
        if (!(last.slice > 0) || distance(knots.get(0).middle, last.middle) < ERROR) {
            return List.of(knot((start + end) / 2, size));
        }
        knots.add(last);
        List<Gap> gaps = new ArrayList<>(List.of(gap(knots.get(0), last)));
        while (knots.size() < MOST_PSFS) {
            Gap worst = Collections.max(gaps, Comparator.comparingDouble(Gap::error));
            if (worst.error < ERROR) {
                break;
            }
            int index = gaps.indexOf(worst);
            knots.add(index + 1, worst.knot);
            gaps.set(index, gap(knots.get(index), worst.knot));
            gaps.add(index + 1, gap(worst.knot, knots.get(index + 2)));
        }
        return knots;
    }

    private Gap gap(Knot before, Knot after) {
        Knot between = knot((before.depth + after.depth) / 2, before.middle.shape());
        boolean apart = Math.min(between.slice - before.slice, after.slice - between.slice) >= FEWEST_SLICES;
        Kernels two = new Kernels(List.of(before.middle, after.middle), List.of(before.slice, after.slice));
        return new Gap(between, apart ? distance(two.at(between.slice), between.middle) : 0);
    }

    private static double distance(Grid blend, Grid right) {
        return Math.sqrt(Norms.squaredDistance(blend, right) / Norms.squaredNorm(right));
    }

    private Knot knot(double depth, Shape size) {
        PsfRun run = at(depth);
        return new Knot(depth, slice(depth), run.onCommonScale(run.ofSize(size)));
    }

    /** The slice in which a point is brightest. */
    private double slice(double depth) {
        return sign * (at(depth).focus() - origin) / first.voxel().z();
    }

    /** The lens moves nearly in proportion to the depth. */
    private double depthAt(int slice) {
        double position = origin + sign * slice * first.voxel().z();
        double depth = position;
        for (int i = 0; i < 4 && depth > first.voxel().z(); i++) {
            depth *= position / at(depth).focus();
        }
        return Math.max(COVERSLIP, depth);
    }

    private PsfRun at(double depth) {
        PupilFigures pupil = first.optics().pupil();
        return first.with(pupil.withMismatch(pupil.sampleIndex(), sign * depth));
    }

    private void tell(double start, double end, double lastSlice, int count, int slices) {
        if (lastSlice >= 1) {
            double scale = Math.abs(end - start) / (lastSlice * first.voxel().z());
            first.monitor()
                    .note("The stack reaches from a depth of " + text(start, 3) + " to " + text(end, 3)
                            + " nm, which takes "
                            + count + (count == 1 ? " PSF" : " PSFs") + ". Along z, true distances are "
                            + text(scale, 3)
                            + " times those in the stack and in the result: slices lie "
                            + text(scale * first.voxel().z(), 3) + " nm apart in the specimen.");
        }
        if (lastSlice < (slices - 1) / 2.0) {
            first.monitor()
                    .warn(
                            "By first-depth, most slices lie in the coverslip. It is the depth of the first slice, and negative "
                                    + "only if the later ones are nearer to the coverslip.");
        }
    }
}
