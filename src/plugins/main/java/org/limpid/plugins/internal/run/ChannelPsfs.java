package org.limpid.plugins.internal.run;

import ij.ImagePlus;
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
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Arrangement;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.layout.LayoutRules;
import org.limpid.internal.imaging.layout.PsfAdaptation;
import org.limpid.internal.imaging.layout.PsfOrder;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.run.Ranges;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** The PSF for each channel and time point of an image, at the image's voxel size. */
public final class ChannelPsfs {
    private final PerChannel<Source> sources;
    private final Optional<VoxelSize> voxel;
    private final Hyperstack image;
    private Instrument last;

    /** What a user gave for one channel. Without a PSF, one is computed. */
    public record Given(Optional<Hyperstack> psf, GivenOptics optics, Layout layout, Optional<List<Double>> depths) {
        private boolean variesWithDepth() {
            return optics.has(OpticalParameter.FIRST_DEPTH);
        }
    }

    /**
     * The instrument of one channel at each time point.
     *
     * @param step the distance between the slices of its PSFs; NaN if that is not known
     */
    private record Source(
            IntFunction<Instrument> frames,
            Optional<VoxelSize> voxel,
            double step,
            double standardSlices,
            double firstDepth) {}

    private ChannelPsfs(Hyperstack image, PerChannel<Source> sources) {
        this.image = image;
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

    /** Refuses optics that are incomplete, and a PSF or a layout that does not suit the image. It reads no pixels. */
    public static Optional<ChannelOptics> check(Hyperstack image, PerChannel<Given> given) {
        given.values().forEach(own -> own.psf.ifPresent(psf -> requireFit(image, psf, own, given.channels())));
        Optional<ChannelOptics> optics =
                optics(image, given).map(known -> known.complete(". A psf, measured or computed, would also do."));
        for (int channel : given.channels().chosen()) {
            Given own = given.get(channel);
            if (own.depths.isPresent() && given.values().stream().noneMatch(Given::variesWithDepth)) {
                throw new BadInputException("psf-depths needs first-depth, the depth of the stack's first slice.");
            } else if (own.depths.isPresent() && given.values().stream().allMatch(any -> any.psf.isEmpty())) {
                throw new BadInputException(
                        "psf-depths is for a PSF that is given. A computed one chooses its own depths.");
            }
            LayoutRules rules = new LayoutRules(own.layout, image.shape(), own.variesWithDepth())
                    .checkImage(metric(own.optics.voxel(image.voxel())));
            own.psf.ifPresentOrElse(
                    psf -> rules.checkRank(psf.shape().nz() > 1),
                    () -> rules.checkOptics(optics.orElseThrow().of(channel)));
        }
        return optics;
    }

    public static ChannelPsfs of(Hyperstack image, PerChannel<Given> given, Host host) {
        Optional<ChannelOptics> optics = check(image, given);
        PerChannel<PsfOrder> orders = given.map(own -> new PsfOrder(own.layout, image.shape()));
        Optional<PerChannel<Kernels>> computed =
                optics.map(known -> known.compute(orders::get, PsfOrder::computed, host));
        Monitor once = new VolumeMonitor(host, "", 0, 0, new HashSet<>());
        return new ChannelPsfs(image, PerChannel.of(given.channels(), channel -> {
            Given own = given.get(channel);
            PsfOrder order = orders.get(channel);
            if (own.psf.isPresent()) {
                return adapted(
                        image,
                        own,
                        given.channels().entry(channel, own.psf.get().channels(), "psf"),
                        order,
                        once);
            }
            VoxelSize voxel = optics.orElseThrow().voxel();
            PsfRun run = optics.get().run(channel, done -> {});
            Instrument instrument =
                    Arrangement.computed(computed.orElseThrow().get(channel), order, run, sides(Optional.of(voxel)));
            double step = order.run(run).voxel().z();
            return new Source(
                    frame -> instrument,
                    Optional.of(voxel),
                    step > 0 ? step : Double.NaN,
                    WidefieldScale.standardSlices(run.optics(), step),
                    own.optics.firstDepth());
        }));
    }

    /** With NaN for the sides that are not known in nanometres. */
    private static Voxel metric(Optional<VoxelSize> voxel) {
        return voxel.filter(VoxelSize::metric)
                .map(size -> new Voxel(size.x(), size.y(), size.z()))
                .orElse(new Voxel(Double.NaN, Double.NaN, Double.NaN));
    }

    /** As the priors are given them. */
    static Voxel sides(Optional<VoxelSize> voxel) {
        return voxel.map(size -> Ranges.voxel(size.x(), size.y(), size.depthOrWidth()))
                .orElse(Voxel.CUBE);
    }

    private static void requireFit(Hyperstack image, Hyperstack psf, Given given, Channels channels) {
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
        PsfDepths.check(psf, given.depths, given.variesWithDepth());
        psf.requireFit(
                channels.suits(psf.channels()) ? psf.channels() : image.channels(),
                given.variesWithDepth() ? psf.frames() : image.frames(),
                "PSF");
        Voxel voxel = metric(given.optics.voxel(image.voxel()));
        if (given.variesWithDepth() && Double.isNaN(voxel.z())) {
            throw new BadInputException(
                    "first-depth needs the voxel size, which the image lacks. Give pixel and step.");
        }
        if (given.layout.thickness() > 0
                && psf.shape().nz() > 1
                && Double.isNaN(voxel.z())
                && Double.isNaN(metric(psf.voxel()).z())) {
            throw new BadInputException(
                    "thickness needs the distance between the PSF's slices, which it lacks. Give that as step.");
        }
    }

    /** With one channel of a given PSF. */
    private static Source adapted(Hyperstack image, Given given, int channel, PsfOrder order, Monitor monitor) {
        Hyperstack psf = given.psf.orElseThrow();
        Optional<VoxelSize> voxel = completed(
                given.optics.voxel(image.voxel()),
                psf.voxel(),
                given.optics,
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
                                given.depths,
                                given.optics.firstDepth(),
                                camera.z(),
                                image.shape().nz())
                        : Kernels.of(frames.apply(frame)),
                slices,
                adaptation,
                order,
                sides(voxel));
        Instrument first = instruments.apply(0);
        return new Source(
                frame -> frame == 0 || psf.frames() == 1 || given.variesWithDepth() ? first : instruments.apply(frame),
                voxel,
                whole ? adaptation.step() : Double.NaN,
                slices / adaptation.stepRatio(),
                given.optics.firstDepth());
    }

    /** Both are counted from 0. */
    public Img<FloatType> volume(int channel, int frame) {
        return Images.toImage(instrument(channel, frame).psf());
    }

    /** Those of the {@link WidefieldScale}, or 0. */
    double standardSlices(int channel) {
        return sources.get(channel).standardSlices;
    }

    /** Time points with equal PSFs get one object, which is prepared and sent to a cluster once. */
    Instrument instrument(int channel, int frame) {
        Instrument own = sources.get(channel).frames.apply(frame);
        boolean same = own.equals(last)
                || (last != null
                        && last.optics().equals(own.optics())
                        && last.layout().equals(own.layout())
                        && last.kernels().isLike(own.kernels())
                        && last.scale() == own.scale());
        last = same ? last : own;
        return last;
    }

    /** The image's voxel size: as given, or else by its calibration, or else by that of the PSF. */
    public Optional<VoxelSize> voxel() {
        return voxel;
    }

    /** The model and the figures of a computed PSF, by their names in the shell; empty for a given one. */
    public Map<String, String> settings(int channel) {
        return instrument(channel, 0).optics().map(OpticsSettings::settings).orElse(Map.of());
    }

    /**
     * An image of the PSFs that were restored with, which can be given in their place. Takes the instruments for all time points of the first chosen
     * channel, then those of the next.
     */
    ImagePlus image(List<Instrument> used, int frames, String info) {
        Shape factors = used.get(0).layout().upsample();
        Source first = sources.first();
        Optional<VoxelSize> fine = voxel.map(
                size -> new VoxelSize(size.x() / factors.nx(), size.y() / factors.ny(), first.step, size.metric()));
        String all = info
                + PsfImages.scaleInfo(
                        sources.values().stream().map(Source::standardSlices).toList());
        String title = image.titleWith("psf");
        if (used.stream().allMatch(instrument -> instrument.kernels().count() == 1)) {
            return PsfImages.of(
                    title,
                    used.stream()
                            .map(instrument -> instrument.kernels().typical())
                            .toList(),
                    frames,
                    fine,
                    all);
        }
        List<Kernels> byDepth = IntStream.range(0, used.size())
                .mapToObj(i -> PsfDepths.byDepth(
                        used.get(i).kernels().moved(slice -> slice - (factors.nz() - 1) / 2.0),
                        sources.values().get(i / frames).firstDepth,
                        first.step))
                .toList();
        return PsfDepths.image(title, byDepth, fine, all);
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
}
