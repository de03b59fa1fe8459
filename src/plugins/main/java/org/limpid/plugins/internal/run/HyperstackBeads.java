package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.beads.BeadAverage;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.page.Views;
import org.limpid.plugins.internal.report.BeadChannel;
import org.limpid.plugins.internal.report.BeadReport;
import org.limpid.restore.BadInputException;
import org.limpid.restore.MeasuredPsf;
import org.limpid.restore.Monitor;
import org.limpid.restore.PsfMeasurement;
import org.limpid.restore.internal.Access;

/** Measures the PSF of each channel of an ImageJ image of beads. */
public final class HyperstackBeads {
    /** No light microscope has a narrower or, at a useful aperture, a wider PSF. In nanometres. */
    private static final double NARROWEST = 20;

    private static final double WIDEST = 10_000;

    /** The most pixels along a side of the picture that shows the beads. */
    private static final int SIDE = 1024;

    /** A PSF this many times as wide as theory is worth a remark. */
    private static final double TOO_WIDE = 1.4;

    private final Hyperstack image;
    private final Optional<VoxelSize> voxel;
    private final boolean deep;
    private final List<MeasuredPsf> psfs = new ArrayList<>();
    private final List<BeadChannel> channels = new ArrayList<>();
    private final double diameter;
    private final StringBuilder info = new StringBuilder();

    /** The diameter is in nanometres. The optics may be incomplete. */
    public HyperstackBeads(Hyperstack image, PerChannel<GivenOptics> given, double diameter, Host host) {
        GivenOptics sampling = given.first();
        this.diameter = diameter;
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
        ChannelOptics optics = new ChannelOptics(given, Optional.of(image), deep);
        for (int channel = 0; channel < image.channels(); channel++) {
            int own = channel;
            VolumeMonitor monitor = VolumeMonitor.ofChannel(host, channel, image.channels(), new LinkedHashSet<>());
            psfs.add(monitor.named(() -> settings.build().measure(image.volume(own, 0), monitor)));
            tell(psfs.get(channel), monitor);
            Views views = Views.within(image.source(channel, 0), SIDE);
            BeadAverage.Measured measured = Access.inside(psfs.get(channel), BeadAverage.Measured.class);
            List<Double> theory = theory(optics.of(channel), monitor);
            List<String> remarks = new ArrayList<>();
            channels.add(
                    new BeadChannel(channel + 1, measured, voxel, theory, remarks, views.projection(), views.bin()));
            compare(channels.get(channel), monitor);
            remarks.addAll(monitor.said());
        }
        BeadShifts.tell(channels, host).ifPresent(shift -> info.append("Limpid_shift = " + shift + "\n"));
    }

    public BeadReport report() {
        return new BeadReport(image.image().getTitle(), diameter, List.copyOf(channels));
    }

    /** The widths of the PSF that the optics give; empty if they are incomplete or impossible, which is no reason to lose the measurement. */
    private List<Double> theory(OpticsSettings optics, Monitor monitor) {
        if (voxel.isEmpty()) {
            return List.of();
        } else if (!optics.missing().isEmpty()) {
            monitor.note("To compare the widths with theory, give " + OpticsSettings.list(optics.missing()) + ".");
            return List.of();
        }
        Voxel sides = new Voxel(voxel.get().x(), voxel.get().y(), voxel.get().depthOrWidth());
        try {
            Grid psf = optics.run(sides).forImage(new Shape(33, 33, deep ? 33 : 1));
            return IntStream.range(0, Shape.AXES)
                    .mapToObj(axis -> Widths.of(psf, axis) * sides.side(axis))
                    .toList();
        } catch (BadInputException e) {
            monitor.warn("The widths cannot be compared with theory. " + e.getMessage());
            return List.of();
        }
    }

    private static void compare(BeadChannel channel, Monitor monitor) {
        if (channel.spread(0).getN() > 1) {
            monitor.note("The single beads are "
                    + channel.alongAxes(axis -> channel.spread(axis).getMean(), 4) + " " + channel.unit()
                    + " wide, with a standard deviation of "
                    + channel.alongAxes(axis -> channel.spread(axis).getStandardDeviation(), 2) + ".");
        }
        if (!channel.theory().isEmpty()) {
            IntToDoubleFunction ratio =
                    axis -> channel.width(axis) / channel.theory().get(axis);
            monitor.note("Theory gives " + channel.alongAxes(channel.theory()::get, 4) + " nm, so the PSF is "
                    + channel.alongAxes(ratio, 3) + " times as wide."
                    + (IntStream.range(0, channel.axes()).mapToDouble(ratio).anyMatch(times -> times > TOO_WIDE)
                            ? " Check the beads' diameter, the immersion and the objective's front lens."
                            : ""));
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
            Grid framed = own.centred(size.orElse(own.shape()));
            framed.rescale(1 / framed.sum(), 0);
            grids.add(framed);
        }
        return PsfImages.of(image.titleWith("psf"), grids, voxel, info.toString());
    }

    private void tell(MeasuredPsf psf, VolumeMonitor monitor) {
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
