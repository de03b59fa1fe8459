package org.limpid.plugins.internal.run;

import java.util.Optional;
import java.util.function.IntFunction;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Arrangement;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.layout.PsfAdaptation;
import org.limpid.internal.imaging.layout.PsfOrder;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.run.Ranges;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** Checks a PSF image against the image that it is for, and makes instruments of it. */
final class SuppliedPsfs {
    private SuppliedPsfs() {}

    static void requireFit(Hyperstack image, Hyperstack psf, GivenPsf given, Channels channels) {
        if (image.equals(psf)) {
            throw new BadInputException("The image and the PSF are both \""
                    + image.image().getTitle() + "\". Select the image to restore, or name it with the option image.");
        }
        if (psf.channels() == 3 && psf.shape().nz() == 1 && !channels.suits(3)) {
            throw new BadInputException(
                    "The PSF has 3 channels and the image " + image.channels()
                            + ". If it is a stack of 3 slices that was stored as RGB, as Python's tifffile does by default, write it again"
                            + " with photometric=\"minisblack\", or make slices of its channels (Image > Hyperstacks > Re-order Hyperstack).");
        }
        PsfDepths.check(psf, given.depths(), given.variesWithDepth());
        psf.requireFit(
                channels.suits(psf.channels()) ? psf.channels() : image.channels(),
                given.variesWithDepth() ? psf.frames() : image.frames(),
                "PSF");
        Voxel voxel = metric(given.optics().voxel(image.voxel()));
        if (given.variesWithDepth() && Double.isNaN(voxel.z())) {
            throw new BadInputException(
                    "first-depth needs the voxel size, which the image lacks. Give pixel and step.");
        }
        if (given.layout().thickness() > 0
                && psf.shape().nz() > 1
                && Double.isNaN(voxel.z())
                && Double.isNaN(metric(psf.voxel()).z())) {
            throw new BadInputException(
                    "thickness needs the distance between the PSF's slices, which it lacks. Give that as step.");
        }
    }

    /** With one channel of a given PSF. */
    static ChannelInstruments adapted(Hyperstack image, GivenPsf given, int channel, PsfOrder order, Monitor monitor) {
        Hyperstack psf = given.psf().orElseThrow();
        Optional<VoxelSize> voxel = completed(
                given.optics().voxel(image.voxel()),
                psf.voxel(),
                given.optics(),
                image.shape().nz() > 1,
                monitor);
        Voxel camera = metric(voxel);
        boolean known = !Double.isNaN(camera.x());
        boolean whole = known && (image.shape().nz() == 1 || !Double.isNaN(camera.z()));
        IntFunction<Grid> frames = frame -> Images.toGrid(psf.volume(channel, frame));
        PsfAdaptation adaptation = new PsfAdaptation(
                () -> frames.apply(0),
                metric(psf.voxel().filter(size -> known)),
                order,
                whole ? camera : sides(voxel),
                monitor);
        double slices = PsfImages.standardSlices(psf, channel);
        IntFunction<Instrument> instruments = frame -> Arrangement.given(
                given.variesWithDepth()
                        ? PsfDepths.kernels(
                                psf,
                                frames,
                                given.depths(),
                                given.optics().firstDepth(),
                                camera.z(),
                                image.shape().nz())
                        : Kernels.of(frames.apply(frame)),
                slices,
                adaptation,
                order,
                sides(voxel));
        Instrument first = instruments.apply(0);
        return new ChannelInstruments(
                frame -> frame == 0 || psf.frames() == 1 || given.variesWithDepth() ? first : instruments.apply(frame),
                voxel,
                whole ? adaptation.step() : Double.NaN,
                slices / adaptation.stepRatio(),
                given.optics().firstDepth());
    }

    /** The image's voxel size, with the PSF's for what it lacks. */
    private static Optional<VoxelSize> completed(
            Optional<VoxelSize> own, Optional<VoxelSize> other, GivenOptics given, boolean deep, Monitor monitor) {
        if (other.isEmpty()
                || (own.isPresent()
                        && (!deep || own.get().hasDepth() || !other.get().hasDepth()))) {
            return own;
        }
        VoxelSize assumed = own.filter(size -> size.metric() && other.get().metric())
                .map(size -> new VoxelSize(size.x(), size.y(), other.get().z(), true))
                .orElse(given.voxel(other).orElseThrow());
        monitor.note("The image lacks a voxel size, so the PSF's is assumed: " + assumed + ".");
        return Optional.of(assumed);
    }
    /** With NaN for the sides that are not known in nanometres. */
    static Voxel metric(Optional<VoxelSize> voxel) {
        return voxel.filter(VoxelSize::metric)
                .map(size -> new Voxel(size.x(), size.y(), size.z()))
                .orElse(new Voxel(Double.NaN, Double.NaN, Double.NaN));
    }

    /** As the priors are given them. */
    static Voxel sides(Optional<VoxelSize> voxel) {
        return voxel.map(size -> Ranges.voxel(size.x(), size.y(), size.depthOrWidth()))
                .orElse(Voxel.CUBE);
    }
}
