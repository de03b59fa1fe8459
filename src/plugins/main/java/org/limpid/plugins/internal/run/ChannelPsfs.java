package org.limpid.plugins.internal.run;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.imaging.psf.Resampling;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** The PSF for each channel and time point of an image, at the image's voxel size. */
public final class ChannelPsfs {
    /** Voxels that differ by more are not a choice of sampling, but a wrong calibration. */
    private static final double GREATEST_RATIO = 12;

    private final PerChannel<Source> sources;
    private final Optional<VoxelSize> voxel;
    private Instrument last;

    /** What a user gave for one channel. Without a PSF, one is computed. */
    public record Given(Optional<Hyperstack> psf, GivenOptics optics) {}

    /** The PSF of one channel at each time point. */
    private record Source(
            IntFunction<Img<FloatType>> frames,
            Optional<VoxelSize> voxel,
            Optional<OpticsSettings> optics,
            double standardSlices) {}

    private ChannelPsfs(PerChannel<Source> sources) {
        this.sources = sources;
        voxel = sources.values().stream()
                .flatMap(source -> source.voxel.stream())
                .findFirst();
    }

    /** Those of the channels that have no PSF, complete or not. */
    public static Optional<ChannelOptics> optics(Hyperstack image, PerChannel<Given> given) {
        List<Integer> computed = given.channels().chosen().stream()
                .filter(channel -> given.get(channel).psf.isEmpty())
                .toList();
        return computed.isEmpty()
                ? Optional.empty()
                : Optional.of(new ChannelOptics(
                        PerChannel.of(new Channels(image.channels(), computed), channel -> given.get(channel).optics),
                        Optional.of(image),
                        image.shape().nz() > 1));
    }

    /** Refuses optics that are incomplete, and a PSF whose axes do not suit the image. It reads no pixels. */
    public static Optional<ChannelOptics> check(Hyperstack image, PerChannel<Given> given) {
        given.values().forEach(own -> own.psf.ifPresent(psf -> requireFit(image, psf, given.channels())));
        return optics(image, given).map(optics -> optics.complete(". A psf, measured or computed, would also do."));
    }

    public static ChannelPsfs of(Hyperstack image, PerChannel<Given> given, Host host) {
        Optional<ChannelOptics> optics = check(image, given);
        Optional<PerChannel<Grid>> computed =
                optics.map(known -> known.compute(image.shape(), run -> run.forImage(image.shape()), host));
        Monitor once = new VolumeMonitor(host, "", 0, 0, new HashSet<>());
        return new ChannelPsfs(PerChannel.of(given.channels(), channel -> {
            Given own = given.get(channel);
            if (own.psf.isPresent()) {
                Hyperstack psf = own.psf.get();
                return adapted(image, psf, given.channels().entry(channel, psf.channels(), "psf"), own.optics, once);
            }
            Img<FloatType> psf = Images.toImage(computed.orElseThrow().get(channel));
            OpticsSettings settings = optics.orElseThrow().of(channel);
            return new Source(
                    frame -> psf,
                    optics.map(ChannelOptics::voxel),
                    Optional.of(settings),
                    WidefieldScale.standardSlices(settings));
        }));
    }

    private static void requireFit(Hyperstack image, Hyperstack psf, Channels channels) {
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
        psf.requireFit(channels.suits(psf.channels()) ? psf.channels() : image.channels(), image.frames(), "PSF");
    }

    /** One channel of a given PSF, at the image's voxel size. */
    private static Source adapted(Hyperstack image, Hyperstack psf, int channel, GivenOptics given, Monitor monitor) {
        Optional<VoxelSize> other = psf.voxel();
        boolean deep = image.shape().nz() > 1;
        Optional<VoxelSize> voxel = completed(given.voxel(image.voxel()), other, given, deep, monitor);
        double slices = PsfImages.standardSlices(psf, channel);
        if (other.isEmpty() || !voxel.orElseThrow().differsFrom(other.get())) {
            return new Source(frame -> psf.volume(channel, frame), voxel, Optional.empty(), slices);
        }
        double[] ratios = ratios(other.get(), voxel.orElseThrow(), deep, monitor);
        List<Img<FloatType>> frames = IntStream.range(0, psf.frames())
                .mapToObj(frame -> resampled(psf.volume(channel, frame), ratios))
                .toList();
        return new Source(frame -> frames.get(frame % frames.size()), voxel, Optional.empty(), slices / ratios[2]);
    }

    /** Both are counted from 0. Do not write to it. */
    public Img<FloatType> volume(int channel, int frame) {
        return sources.get(channel).frames.apply(frame);
    }

    /** Those of the {@link WidefieldScale}, or 0. */
    double standardSlices(int channel) {
        return sources.get(channel).standardSlices;
    }

    /** Time points with equal PSFs get one object, which is prepared and sent to a cluster once. */
    Instrument instrument(int channel, int frame) {
        Grid psf = Images.toGrid(volume(channel, frame));
        Instrument own = new Convolution(psf, sources.get(channel).optics.orElse(null), standardSlices(channel));
        boolean same = last != null
                && last.optics().equals(own.optics())
                && last.scale() == own.scale()
                && last.psf().shape().equals(psf.shape())
                && IntStream.range(0, psf.shape().rows())
                        .allMatch(r -> Arrays.equals(psf.row(r), last.psf().row(r)));
        last = same ? last : own;
        return last;
    }

    /** The image's voxel size: as given, or else by its calibration, or else by that of the PSF. */
    public Optional<VoxelSize> voxel() {
        return voxel;
    }

    /** The model and the figures of a computed PSF, by their names in the shell; empty for a given one. */
    public Map<String, String> settings(int channel) {
        return sources.get(channel).optics.map(OpticsSettings::settings).orElse(Map.of());
    }

    public static void noteUnused(GivenOptics given, Host host) {
        given.unusedBesidePsf()
                .ifPresent(names -> host.note("A PSF is given, so these options have no effect: " + names + "."));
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

    /** The sides of the image's voxels over those of the PSF's. */
    private static double[] ratios(VoxelSize from, VoxelSize to, boolean deep, Monitor monitor) {
        double[] ratios = {to.x() / from.x(), to.y() / from.y(), deep ? to.z() / from.z() : 1};
        String facts = "The PSF's voxels are " + from + " and the image's " + to;
        for (int axis = 0; axis < ratios.length; axis++) {
            ratios[axis] = Math.abs(ratios[axis] - 1) > 0.02 ? ratios[axis] : 1;
            if (ratios[axis] > GREATEST_RATIO || ratios[axis] < 1 / GREATEST_RATIO) {
                throw new BadInputException(
                        facts
                                + ", too far apart to resample. Correct the calibration (Image > Properties), or give the image's pixel and step in nanometres.");
            }
        }
        if (ratios[0] != 1 || ratios[1] != 1 || ratios[2] != 1) {
            monitor.note(facts + ", so the PSF is resampled.");
        }
        return ratios;
    }

    /** A PSF without light is left for the deconvolution to refuse. One that is stored wrapped is unwrapped first. */
    private static Img<FloatType> resampled(Img<FloatType> volume, double[] ratios) {
        Grid psf = Images.toGrid(volume);
        if (!(psf.max() > 0)) {
            return volume;
        }
        boolean wrapped = psf.get(0, 0, 0) == psf.max() && psf.min() < psf.max();
        return Images.toImage(Resampling.resampled(wrapped ? PsfGeometry.recentred(psf) : psf, ratios));
    }
}
