package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfCropping;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.restore.BadInputException;
import org.limpid.restore.MeasuredPsf;
import org.limpid.restore.PsfMeasurement;

/** Measures the PSF of each channel of an ImageJ image of beads. */
public final class HyperstackBeads {
    /** No light microscope has a narrower or, at a useful aperture, a wider PSF. In nanometres. */
    private static final double NARROWEST = 20;

    private static final double WIDEST = 10_000;

    private final Hyperstack image;
    private final Optional<VoxelSize> voxel;
    private final boolean deep;
    private final List<MeasuredPsf> psfs = new ArrayList<>();
    private final StringBuilder info = new StringBuilder();

    /** The diameter is in nanometres. */
    public HyperstackBeads(Hyperstack image, GivenOptics sampling, double diameter, Host host) {
        this.image = image;
        deep = image.shape().nz() > 1;
        Optional<VoxelSize> known = sampling.voxel(image.voxel()).filter(VoxelSize::metric);
        voxel = known.filter(size -> size.hasDepth() || !deep);
        PsfMeasurement.Builder settings = PsfMeasurement.builder().diameter(diameter);
        voxel.ifPresent(size -> settings.voxelSize(size.x(), size.y(), deep ? size.z() : size.x()));
        if (voxel.isEmpty()) {
            List<OpticalParameter> missing =
                    new ArrayList<>(known.isEmpty() ? List.of(OpticalParameter.PIXEL) : List.of());
            missing.addAll(deep && !sampling.has(OpticalParameter.STEP) ? List.of(OpticalParameter.STEP) : List.of());
            String remedy = " Give " + OpticsSettings.list(missing) + ".";
            if (diameter > 0) {
                throw new BadInputException("The image lacks a voxel size, which diameter needs." + remedy);
            }
            host.warn("The image lacks a voxel size, so the widths are in voxels and the PSF is not calibrated."
                    + remedy);
        }
        if (image.frames() > 1) {
            host.warn("Only the first of " + image.frames()
                    + " time points is used. If they are slices, correct the axes (Image > Properties).");
        }
        Memory.announce(image, 6.0 * (double) image.shape().count(), 0, "measuring beads", host);
        for (int channel = 0; channel < image.channels(); channel++) {
            int own = channel;
            VolumeMonitor monitor = VolumeMonitor.ofChannel(host, channel, image.channels(), new HashSet<>());
            psfs.add(monitor.named(() -> settings.build().measure(image.volume(own, 0), monitor)));
            tell(psfs.get(channel), diameter, monitor);
        }
    }

    public MeasuredPsf psf(int channel) {
        return psfs.get(channel);
    }

    /** All channels, at the given size or their own. */
    public ImagePlus image(Optional<Shape> size) {
        List<Grid> grids = new ArrayList<>();
        for (MeasuredPsf psf : psfs) {
            Grid own = Images.toGrid(psf.image());
            Grid framed = PsfCropping.resized(own, size.orElse(own.shape()));
            framed.rescale(1 / framed.sum(), 0);
            grids.add(framed);
        }
        return PsfImages.of(image.titleWith("psf"), grids, voxel, info.toString());
    }

    private void tell(MeasuredPsf psf, double diameter, VolumeMonitor monitor) {
        String widths = OpticalParameter.text(psf.fwhm(0), 4) + " x " + OpticalParameter.text(psf.fwhm(1), 4)
                + (deep ? " x " + OpticalParameter.text(psf.fwhm(2), 4) : "")
                + (voxel.isPresent() ? " nm" : " voxels");
        monitor.note("The full width at half maximum (FWHM) is " + widths
                + (diameter > 0 ? ", corrected for the beads' size." : ", with the beads taken for points."));
        info.append("Limpid_beads_c" + psfs.size() + " = " + psf.beads() + " beads, diameter "
                + OpticalParameter.text(diameter) + ", FWHM " + widths + "\n");
        double narrow = Math.min(psf.fwhm(0), psf.fwhm(1));
        if (voxel.isPresent() && (narrow < NARROWEST || narrow > WIDEST || psf.fwhm(2) < narrow)) {
            monitor.warn("A microscope's PSF is hardly " + widths
                    + " wide. Check that these are beads, and that the voxels are " + voxel.get()
                    + "; pixel and step, in nanometres, correct that.");
        }
        if (narrow < 1.8 * voxel.map(VoxelSize::x).orElse(1.0)
                || psf.fwhm(2) < 1.8 * voxel.map(VoxelSize::z).orElse(1.0)) {
            monitor.warn(
                    "The beads span less than two voxels, so aligning them widens the PSF. Record them with finer sampling.");
        }
    }
}
