package org.limpid.internal.deconvolve;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Arrangement;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.layout.LayoutRules;
import org.limpid.internal.imaging.layout.PsfAdaptation;
import org.limpid.internal.imaging.layout.PsfOrder;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** Makes the instrument for an image from what a caller of the Java API passes. */
public record Instruments(Settings settings, Shape image, Remarks remarks) {
    /** With PSFs at the image's voxel size. */
    public Instrument given(Kernels psfs) {
        rules(psfs.count() > 1)
                .checkImage(settings.voxel())
                .checkRank(psfs.shape().nz() > 1);
        Voxel alike = new Voxel(Double.NaN, Double.NaN, Double.NaN);
        return Arrangement.given(
                psfs,
                0,
                new PsfAdaptation(psfs::typical, alike, order(), settings.voxel(), monitor()),
                order(),
                settings.voxel());
    }

    /** The same by the slices at which they hold. Each counts with sum 1. */
    public Instrument given(Map<Double, ? extends RandomAccessibleInterval<? extends RealType<?>>> psfs) {
        if (psfs == null || psfs.isEmpty()) {
            throw new BadInputException("The PSF is missing.");
        }
        Map<Double, Grid> sorted = new TreeMap<>();
        psfs.forEach((slice, psf) -> sorted.put(Ranges.finite("a PSF's slice", slice) + 0.0, Inputs.read(psf, "PSF")));
        return given(Kernels.ofSumOne(sorted));
    }

    /** With PSFs of a size, or else of the one that suits the image. */
    public Instrument computed(OpticsSettings optics, Optional<Shape> size) {
        PsfRun run = new PsfRun(optics, 1, monitor());
        Voxel voxel = run.voxel();
        rules(optics.variesWithDepth())
                .checkImage(voxel.z() > 0 ? voxel : new Voxel(voxel.x(), voxel.y(), Double.NaN))
                .checkOptics(optics)
                .checkRank(!optics.isFlat() && (voxel.z() > 0 || image.nz() == 1));
        boolean plain = order().layout().equals(Layout.PLAIN) && !optics.variesWithDepth();
        if (size.isPresent() && !plain) {
            throw new BadInputException(
                    "The PSF's size cannot be set beside first-depth, thickness, skew, upsample or shift, which choose their own.");
        }
        Kernels psfs = size.map(run::ofSize).map(Kernels::of).orElseGet(() -> order().computed(run));
        return Arrangement.computed(psfs, order(), run, settings.voxel());
    }

    private LayoutRules rules(boolean variesWithDepth) {
        settings.checkLayout(variesWithDepth);
        return new LayoutRules(settings.layout(), image, variesWithDepth);
    }

    private PsfOrder order() {
        return new PsfOrder(settings.layout(), image);
    }

    private Monitor monitor() {
        return Progress.passing(
                remarks.monitor(),
                0,
                0,
                warning -> remarks.warn(Remark.Kind.OTHER, warning),
                note -> remarks.note(Remark.Kind.PSF, note));
    }
}
