package org.limpid.internal.imaging;

import java.util.Arrays;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfCropping;
import org.limpid.internal.imaging.psf.Psfs;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.operator.Footprint;
import org.limpid.internal.operator.SplitPsf;
import org.limpid.internal.operator.TwoScaleBlur;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.Boundary;

/** A microscope whose PSF is the same everywhere. A 2D PSF blurs each slice by itself. */
public final class Convolution implements Instrument {
    private static final long serialVersionUID = 1;

    /** Fewer unknowns take no time worth saving. */
    private static final double FEWEST_TO_SPLIT = 200_000;

    /** Two scales are used where they save at least this share of the work. */
    private static final double LEAST_SAVING = 0.2;

    /** A halo holds this share of the PSF's light along each axis, and then the voxels over which a prior couples. */
    private static final double LIGHT = 0.9;

    private static final int COUPLING = 8;

    private final Grid psf;
    private final OpticsSettings source;
    private final double standardSlices;

    /** Made when first needed, and kept, since the crops, the levels of a start and the tiles all ask for them. */
    private transient SplitPsf split;

    private transient Shape support;
    private transient Convolution binned;

    /** Takes the optics that the PSF was computed from, or null. */
    public Convolution(Grid psf, OpticsSettings source) {
        this(psf, source, source == null ? 0 : WidefieldScale.standardSlices(source));
    }

    /** Also takes the slices of the {@link WidefieldScale}, or 0. */
    public Convolution(Grid psf, OpticsSettings source, double standardSlices) {
        this.psf = psf;
        this.source = source;
        this.standardSlices = standardSlices;
    }

    /** With a PSF that was measured or estimated. */
    public static Convolution of(Grid psf) {
        return new Convolution(psf, null);
    }

    @Override
    public Instrument preparedFor(Shape image, boolean recenter, Remarks remarks) {
        return new Convolution(Psfs.prepare(psf.copy(), image, recenter, remarks), source, standardSlices);
    }

    @Override
    public FieldOperator operator(Region region, Boundary boundary, Workers workers) {
        return new Blur(region.size(), psf, Extension.valueOf(boundary.name()), workers);
    }

    @Override
    public FieldOperator gradedOperator(Region region, Workers workers) {
        return splitFor(region.size(), workers)
                .<FieldOperator>map(parts -> new TwoScaleBlur(region.size(), parts, workers))
                .orElseGet(() -> operator(region, Boundary.UNKNOWN, workers));
    }

    @Override
    public Footprint gradedFootprint(Shape part) {
        try (Workers one = new Workers(1)) {
            return splitFor(part, one)
                    .map(parts -> parts.footprint(part))
                    .orElseGet(() -> Footprint.plain(part, psf.shape()));
        }
    }

    /** Zeros about a compact PSF are no reason to split it. */
    private synchronized Optional<SplitPsf> splitFor(Shape part, Workers workers) {
        support = support == null ? PsfCropping.support(psf) : support;
        if ((part.nz() == 1 && psf.shape().nz() > 1) || !saves(SplitPsf.leastFootprint(part, support), part)) {
            return Optional.empty();
        }
        split = split == null ? SplitPsf.of(psf, workers) : split;
        return Optional.of(split).filter(parts -> saves(parts.footprint(part), part));
    }

    private boolean saves(Footprint twoScales, Shape part) {
        Footprint plain = Footprint.plain(part, support);
        return plain.unknowns() >= FEWEST_TO_SPLIT && twoScales.work() <= (1 - LEAST_SAVING) * plain.work();
    }

    @Override
    public Grid psf() {
        return psf;
    }

    @Override
    public double scale() {
        return WidefieldScale.factor(psf, standardSlices);
    }

    @Override
    public boolean isAlikeIn(Region one, Region other) {
        return one.size().equals(other.size());
    }

    @Override
    public synchronized Instrument binned() {
        if (binned == null) {
            binned = of(Binning.psf(psf));
        }
        return binned;
    }

    @Override
    public Optional<Instrument> transposed() {
        return Optional.of(of(psf.transposed()));
    }

    @Override
    public Shape part(Shape image) {
        return psf.shape().nz() == 1 ? new Shape(image.nx(), image.ny(), 1) : image;
    }

    @Override
    public Optional<OpticsSettings> optics() {
        return Optional.ofNullable(source);
    }

    @Override
    public Halo halo() {
        return new Halo(reach(0), reach(1), psf.shape().nz() == 1 ? 0 : reach(2));
    }

    /** Undoing a blur reaches further than the blur, so a compact PSF counts with twice its width at half height. */
    private int reach(int axis) {
        Shape shape = psf.shape();
        double[] light = new double[shape.size(axis)];
        double[] peak = new double[light.length];
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                float value = Float.isFinite(psf.row(r)[x]) ? Math.max(0, psf.row(r)[x]) : 0;
                int at = axis == 0 ? x : axis == 1 ? r % shape.ny() : r / shape.ny();
                light[at] += value;
                peak[at] = Math.max(peak[at], value);
            }
        }
        int centre = light.length / 2;
        double left = LIGHT * Arrays.stream(light).sum() - light[centre];
        int radius = 0;
        while (left > 0 && radius < centre) {
            radius++;
            left -= light[centre - radius] + (centre + radius < light.length ? light[centre + radius] : 0);
        }
        double top = Arrays.stream(peak).max().orElseThrow();
        return COUPLING
                + Math.max(
                        radius,
                        2
                                * (int) Arrays.stream(peak)
                                        .filter(value -> 2 * value > top)
                                        .count());
    }
}
