package org.limpid.plugins.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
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
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.host.Host;
import org.limpid.restore.BadInputException;

/** The PSF for each channel and time point of an image, at the image's voxel size. */
public final class ChannelPsfs {
    /** Voxels that differ by more are not a choice of sampling, but a wrong calibration. */
    private static final double GREATEST_RATIO = 12;

    private final BiFunction<Integer, Integer, Img<FloatType>> volumes;
    private final Optional<VoxelSize> voxel;

    /** Of computed PSFs. */
    private final Optional<ChannelOptics> optics;

    private Instrument last;

    private ChannelPsfs(
            BiFunction<Integer, Integer, Img<FloatType>> volumes,
            Optional<VoxelSize> voxel,
            Optional<ChannelOptics> optics) {
        this.volumes = volumes;
        this.voxel = voxel;
        this.optics = optics;
    }

    /** Refuses optics that are incomplete. */
    public static ChannelOptics optics(Hyperstack image, GivenOptics given) {
        return new ChannelOptics(
                given, Optional.of(image), image.shape().nz() > 1, ". A psf, measured or computed, would also do.");
    }

    public static ChannelPsfs computed(Hyperstack image, GivenOptics given, Host host) {
        ChannelOptics optics = optics(image, given);
        List<Img<FloatType>> psfs = optics.compute(image.shape(), run -> run.forImage(image.shape()), host).stream()
                .map(Images::toImage)
                .toList();
        return new ChannelPsfs((channel, frame) -> psfs.get(channel), Optional.of(optics.voxel()), Optional.of(optics));
    }

    public static ChannelPsfs given(Hyperstack image, Hyperstack psf, GivenOptics given, Host host) {
        if (image.equals(psf)) {
            throw new BadInputException("The image and the PSF are both \""
                    + image.image().getTitle() + "\". Select the image to restore, or name it with the option image.");
        }
        if (psf.channels() == 3 && psf.shape().nz() == 1 && image.channels() != 3) {
            throw new BadInputException(
                    "The PSF has 3 channels and the image " + image.channels()
                            + ". If it is a stack of 3 slices that was stored as RGB, as Python's tifffile does by default, write it again"
                            + " with photometric=\"minisblack\", or make slices of its channels (Image > Hyperstacks > Re-order Hyperstack).");
        }
        psf.requireFit(image.channels(), image.frames(), "PSF");
        Optional<VoxelSize> own = given.voxel(image.voxel());
        Optional<VoxelSize> other = psf.voxel();
        boolean deep = image.shape().nz() > 1;
        Optional<VoxelSize> voxel = completed(own, other, given, deep, host);
        if (other.isEmpty() || !voxel.orElseThrow().differsFrom(other.get())) {
            return new ChannelPsfs(psf::volume, voxel, Optional.empty());
        }
        List<Img<FloatType>> resampled = resampled(psf, voxel.orElseThrow(), deep, host);
        return new ChannelPsfs(
                (channel, frame) -> resampled.get(channel % psf.channels() + psf.channels() * (frame % psf.frames())),
                voxel,
                Optional.empty());
    }

    /** Both are counted from 0. Do not write to it. */
    public Img<FloatType> volume(int channel, int frame) {
        return volumes.apply(channel, frame);
    }

    /** Time points with equal PSFs get one object, which is prepared and sent to a cluster once. */
    Instrument instrument(int channel, int frame) {
        Grid psf = Images.toGrid(volume(channel, frame));
        Optional<OpticsSettings> source = optics.map(known -> known.of(channel));
        boolean same = last != null
                && last.optics().equals(source)
                && last.psf().shape().equals(psf.shape())
                && IntStream.range(0, psf.shape().rows())
                        .allMatch(r -> Arrays.equals(psf.row(r), last.psf().row(r)));
        last = same ? last : new Convolution(psf, source.orElse(null));
        return last;
    }

    /** The image's voxel size: as given, or else by its calibration, or else by that of the PSF. */
    public Optional<VoxelSize> voxel() {
        return voxel;
    }

    /** The model and the figures of a computed PSF, by their names in the shell; empty for a given one. */
    public Map<String, String> settings(int channel) {
        return optics.map(known -> known.of(channel).settings()).orElse(Map.of());
    }

    public static void noteUnused(GivenOptics given, Host host) {
        given.unusedBesidePsf()
                .ifPresent(names -> host.note("A PSF is given, so these options have no effect: " + names + "."));
    }

    /** The image's voxel size, with the PSF's for what it lacks. */
    private static Optional<VoxelSize> completed(
            Optional<VoxelSize> own, Optional<VoxelSize> other, GivenOptics given, boolean deep, Host host) {
        if (other.isEmpty()
                || (own.isPresent()
                        && (!deep || own.get().hasDepth() || !other.get().hasDepth()))) {
            return own;
        }
        VoxelSize assumed = own.filter(size -> size.metric() && other.get().metric())
                .map(size -> new VoxelSize(size.x(), size.y(), other.get().z(), true))
                .orElse(given.voxel(other).orElseThrow());
        host.note("The image lacks a voxel size, so the PSF's is assumed: " + assumed + ".");
        return Optional.of(assumed);
    }

    private static List<Img<FloatType>> resampled(Hyperstack psf, VoxelSize to, boolean deep, Host host) {
        VoxelSize from = psf.voxel().orElseThrow();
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
            host.note(facts + ", so the PSF is resampled.");
        }
        return IntStream.range(0, psf.channels() * psf.frames())
                .mapToObj(i -> resampled(psf.volume(i % psf.channels(), i / psf.channels()), ratios))
                .toList();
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
