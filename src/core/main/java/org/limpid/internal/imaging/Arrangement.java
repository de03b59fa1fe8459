package org.limpid.internal.imaging;

import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.imaging.layout.Layers;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.layout.PsfAdaptation;
import org.limpid.internal.imaging.layout.PsfOrder;
import org.limpid.internal.imaging.layout.PsfPlacement;
import org.limpid.internal.imaging.layout.Skew;
import org.limpid.internal.imaging.psf.Lanczos;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.imaging.psf.Resampling;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.operator.Footprint;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.operator.PooledBlur;
import org.limpid.internal.operator.SkewedBlur;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.restore.Boundary;

/** A microscope under a {@link Layout}: its PSFs are moved and sheared, or summed into layers, and its unknowns may be finer than its pixels. */
public final class Arrangement implements Instrument {
    private static final long serialVersionUID = 1;

    private final Convolution upright;
    private final PsfOrder order;
    private final Voxel camera;

    /** The distance between the slices of the upright PSFs. */
    private final double step;

    /** Made when first needed: what blurs the unknowns, the PSF that the camera sees, and the same for binned pixels. */
    private transient Placed placed;

    private transient Grid seen;
    private transient Arrangement binned;

    /** With the factor on the voxel's depth that gives the distance between the unknowns' slices. */
    private record Placed(Convolution blur, double stretch) {}

    private Arrangement(Convolution upright, PsfOrder order, Voxel camera, double step) {
        this.upright = upright;
        this.order = order;
        this.camera = camera;
        this.step = step;
    }

    /**
     * With PSFs that were computed for an order.
     *
     * @param camera for the image's voxel
     * @param proportions of the voxel that the priors are given
     */
    public static Instrument computed(Kernels psfs, PsfOrder order, PsfRun camera, Voxel proportions) {
        OpticsSettings optics = camera.optics();
        double step = order.run(camera).voxel().z();
        Voxel voxel = camera.voxel();
        Convolution upright = new Convolution(psfs, optics, WidefieldScale.standardSlices(optics, step));
        return order.layout().equals(Layout.PLAIN) && !optics.variesWithDepth()
                ? upright
                : new Arrangement(
                        upright,
                        order,
                        voxel.z() > 0
                                ? voxel
                                : new Voxel(voxel.x(), voxel.y(), voxel.x() * proportions.z() / proportions.x()),
                        step);
    }

    /** With PSFs as a user gave them, at slices of the image, and with their standard slices of the {@link WidefieldScale}, or 0. */
    public static Instrument given(
            Kernels psfs, double standardSlices, PsfAdaptation adaptation, PsfOrder order, Voxel camera) {

        Convolution upright = new Convolution(
                psfs.map(adaptation::adapted).moved(order.layout()::amongUnknowns),
                null,
                standardSlices / adaptation.stepRatio());
        return order.layout().equals(Layout.PLAIN)
                ? upright
                : new Arrangement(upright, order, camera, adaptation.step());
    }

    @Override
    public Instrument preparedFor(Shape image, boolean recenter, Remarks remarks) {
        // The PSF about a lone plane stays 3D.
        Shape field = isLone() ? new Shape(image.nx(), image.ny(), 2) : image;
        return new Arrangement(upright.preparedFor(field, recenter, remarks), order, camera, step);
    }

    @Override
    public Instrument refitted(PsfRun fitted) {
        return computed(order.computed(fitted), order, fitted, camera);
    }

    private synchronized Placed placed() {
        if (placed == null) {
            Layout layout = layout();

            Kernels kernels = upright.kernels().map(psf -> PsfPlacement.placed(psf, layout, camera));
            if (isLone()) {
                double spacing =
                        Layers.spacing(upright.psf()) * layout.divided(camera).x();
                placed = new Placed(
                        Convolution.of(Layers.of(kernels.typical(), layout.thickness() / step)), spacing / camera.z());
            } else {
                placed = new Placed(
                        upright.with(kernels), layout.skew().upright(Voxel.CUBE).z());
            }
        }
        return placed;
    }

    private boolean isLone() {
        return layout().thickness() > 0;
    }

    private Convolution blur() {
        return placed().blur;
    }

    @Override
    public FieldOperator operator(Region region, Boundary boundary, Workers workers) {
        Region fine = region.times(factors());
        FieldOperator blur = blur().operator(fine, boundary, workers);
        Skew skew = layout().skew();
        SkewedBlur.Slices slices = new SkewedBlur.Slices(skew.axis(), skew.shear(layout().divided(camera)), fine.z());
        return pooled(
                layout().deskew()
                        ? SkewedBlur.upright(blur, slices, Lanczos::tapsAbout, workers)
                        : skew.exists() ? SkewedBlur.asAcquired(blur, slices, workers) : blur,
                workers);
    }

    @Override
    public FieldOperator gradedOperator(Region region, Workers workers) {
        // A prior follows a skew by whole samples, which must therefore lie evenly.
        return layout().skew().exists()
                ? operator(region, Boundary.UNKNOWN, workers)
                : pooled(blur().gradedOperator(region.times(factors()), workers), workers);
    }

    private FieldOperator pooled(FieldOperator fine, Workers workers) {
        return layout().isUpsampled() ? new PooledBlur(fine, factors(), workers) : fine;
    }

    private Shape factors() {
        return layout().upsample();
    }

    @Override
    public Footprint gradedFootprint(Shape part) {
        return isLone() || layout().skew().exists() ? footprint(part) : blur().gradedFootprint(part.times(factors()));
    }

    @Override
    public Footprint footprint(Shape part) {
        Footprint one = blur().footprint(part.times(factors()));
        int layers = isLone() ? blur().psf().shape().nz() / 2 + 1 : 1;
        return new Footprint(
                layers * one.unknowns(), layers * one.transformed() + (layout().deskew() ? one.unknowns() / 2 : 0));
    }

    @Override
    public boolean isAlikeIn(Region one, Region other) {
        return upright.isAlikeIn(one, other) && (!layout().deskew() || one.z() == other.z());
    }

    @Override
    public synchronized Instrument binned() {
        if (binned == null) {
            Convolution coarse = blur().binned();
            binned = new Arrangement(
                    coarse,
                    new PsfOrder(layout().withDeskew(false), order.image()),
                    new Voxel(2 * camera.x(), 2 * camera.y(), camera.z()),
                    step);
            binned.placed = new Placed(coarse, placed.stretch);
        }
        return binned;
    }

    @Override
    public Halo halo() {
        Halo fine = blur().halo();
        IntUnaryOperator voxels =
                axis -> -Math.floorDiv(-fine.along(axis), factors().size(axis));
        return new Halo(voxels.applyAsInt(0), voxels.applyAsInt(1), voxels.applyAsInt(2));
    }

    @Override
    public Shape part(Shape image) {
        return upright.part(image);
    }

    @Override
    public Layout layout() {
        return order.layout();
    }

    @Override
    public Voxel voxel(Voxel given) {
        return new Voxel(given.x(), given.y(), given.z() * placed().stretch);
    }

    @Override
    public Framing framing(Shape image) {
        return layout().framing(image, camera);
    }

    @Override
    public synchronized Grid psf() {
        if (seen == null) {
            Grid fine = isLone() ? inFocus() : blur().psf();
            seen = Resampling.resampled(
                    fine, factors().nx(), factors().ny(), factors().nz());
            seen.rescale(1 / seen.sum(), 0);
        }
        return seen;
    }

    private Grid inFocus() {
        return blur().psf().slices(blur().psf().shape().nz() / 2, 1);
    }

    @Override
    public Kernels kernels() {
        return upright.kernels();
    }

    @Override
    public Grid centredPsf() {
        double ratio = step > 0 ? layout().skew().upright(camera).z() / step : 1;
        Grid psf = Resampling.resampled(upright.psf(), factors().nx(), factors().ny(), Words.rounded(ratio));
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    /** A point in a lone plane keeps the light that it gave to that. */
    @Override
    public double scale() {
        return isLone() ? Words.rounded(inFocus().sum()) : upright.scale();
    }

    @Override
    public Optional<OpticsSettings> optics() {
        return upright.optics();
    }
}
