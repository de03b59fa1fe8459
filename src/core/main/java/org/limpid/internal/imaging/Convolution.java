package org.limpid.internal.imaging;

import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfCropping;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.imaging.psf.Psfs;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.internal.operator.Binning;
import org.limpid.internal.operator.Blur;
import org.limpid.internal.operator.DepthBlur;
import org.limpid.internal.operator.Extension;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.operator.Footprint;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.operator.SplitPsf;
import org.limpid.internal.operator.TwoScaleBlur;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.Boundary;

/** A microscope whose PSF is the same throughout a slice, and mostly in all slices. A 2D PSF blurs each slice by itself. */
public final class Convolution implements Instrument {
    private static final long serialVersionUID = 1;

    /** Fewer unknowns take no time worth saving. */
    private static final double FEWEST_TO_SPLIT = 200_000;

    /** Two scales are used where they save at least this share of the work. */
    private static final double LEAST_SAVING = 0.2;

    private final Kernels kernels;
    private final OpticsSettings source;
    private final double standardSlices;

    /** Made when first needed, and kept, since the crops, the levels of a start and the tiles all ask for them. */
    private transient SplitPsf split;

    private transient Shape support;
    private transient Convolution binned;

    /** Takes the optics that the PSF was computed from, or null. */
    public Convolution(Grid psf, OpticsSettings source) {
        this(Kernels.of(psf), source, source == null ? 0 : WidefieldScale.standardSlices(source));
    }

    /** Also takes the slices of the {@link WidefieldScale}, or 0. */
    public Convolution(Kernels kernels, OpticsSettings source, double standardSlices) {
        this.kernels = kernels;
        this.source = source;
        this.standardSlices = standardSlices;
    }

    /** With a PSF that was measured or estimated. */
    public static Convolution of(Grid psf) {
        return new Convolution(psf, null);
    }

    @Override
    public Convolution preparedFor(Shape image, boolean recenter, Remarks remarks) {
        // What is said of the typical PSF holds for all. Those of several depths keep their brightness beside it.
        Grid typical = psf();
        return with(kernels.map(psf -> {
            boolean speaks = psf.equals(typical);
            Grid prepared = Psfs.prepare(psf.copy(), image, recenter, speaks ? remarks : Remarks.unheard());
            double brightness = psf.sum() / typical.sum();
            if (!speaks && brightness > 0 && Double.isFinite(brightness)) {
                prepared.rescale(brightness, 0);
            }
            return prepared;
        }));
    }

    /** The same microscope, as another grid sees it. */
    Convolution with(Kernels others) {
        return new Convolution(others, source, standardSlices);
    }

    @Override
    public Instrument refitted(PsfRun fitted) {
        return new Convolution(fitted.ofSize(psf().shape()), fitted.optics());
    }

    @Override
    public FieldOperator operator(Region region, Boundary boundary, Workers workers) {
        return kernels.count() == 1
                ? new Blur(region.size(), psf(), Extension.valueOf(boundary.name()), workers)
                : new DepthBlur(region.size(), kernels.moved(slice -> slice - region.z()), workers);
    }

    @Override
    public FieldOperator gradedOperator(Region region, Workers workers) {
        return splitFor(region.size(), workers)
                .<FieldOperator>map(parts -> new TwoScaleBlur(region.size(), parts.from(region.z()), workers))
                .orElseGet(() -> operator(region, Boundary.UNKNOWN, workers));
    }

    @Override
    public Footprint gradedFootprint(Shape part) {
        try (Workers one = new Workers(1)) {
            return splitFor(part, one).map(parts -> parts.footprint(part)).orElseGet(() -> footprint(part));
        }
    }

    /** Zeros about a compact PSF are no reason to split it. */
    private synchronized Optional<SplitPsf> splitFor(Shape part, Workers workers) {
        support = support == null ? PsfCropping.support(psf()) : support;
        if ((part.nz() == 1 && kernels.shape().nz() > 1)
                || !saves(SplitPsf.leastFootprint(part, support, kernels), part)) {
            return Optional.empty();
        }
        split = split == null ? SplitPsf.of(kernels, workers) : split;
        return Optional.of(split).filter(parts -> saves(parts.footprint(part), part));
    }

    private boolean saves(Footprint twoScales, Shape part) {
        Footprint plain = Footprint.plain(part, support, kernels);
        return plain.unknowns() >= FEWEST_TO_SPLIT && twoScales.work() <= (1 - LEAST_SAVING) * plain.work();
    }

    @Override
    public Grid psf() {
        return kernels.typical();
    }

    @Override
    public Kernels kernels() {
        return kernels;
    }

    @Override
    public double scale() {
        return WidefieldScale.factor(psf(), standardSlices);
    }

    @Override
    public boolean isAlikeIn(Region one, Region other) {
        return one.size().equals(other.size()) && (kernels.count() == 1 || one.z() == other.z());
    }

    @Override
    public synchronized Convolution binned() {
        if (binned == null) {
            binned = new Convolution(kernels.map(Binning::psf), null, 0);
        }
        return binned;
    }

    @Override
    public Optional<Instrument> transposed() {
        return Optional.of(new Convolution(kernels.map(Grid::transposed), null, 0));
    }

    @Override
    public Shape part(Shape image) {
        return kernels.shape().nz() == 1 ? new Shape(image.nx(), image.ny(), 1) : image;
    }

    @Override
    public Optional<OpticsSettings> optics() {
        return Optional.ofNullable(source);
    }

    @Override
    public Halo halo() {
        return kernels.grids().stream().map(Halos::of).reduce(Halo.NONE, Halo::atLeast);
    }
}
