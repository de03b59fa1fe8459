package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Arrangement;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.layout.LayoutRules;
import org.limpid.internal.imaging.layout.PsfOrder;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.internal.operator.Kernels;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** The instrument for each channel and time point of an image. */
public final class ChannelPsfs {
    private final PerChannel<ChannelInstruments> sources;
    private final Optional<VoxelSize> voxel;
    private final Hyperstack image;
    private Instrument last;

    private ChannelPsfs(Hyperstack image, PerChannel<ChannelInstruments> sources) {
        this.image = image;
        this.sources = sources;
        voxel = sources.values().stream()
                .flatMap(source -> source.voxel().stream())
                .findFirst();
    }

    /** Those of the channels that have no PSF, complete or not. */
    public static Optional<ChannelOptics> optics(Hyperstack image, PerChannel<GivenPsf> given) {
        List<Integer> computed = given.channels().chosen().stream()
                .filter(channel -> given.get(channel).psf().isEmpty())
                .toList();
        return computed.isEmpty()
                ? Optional.empty()
                : Optional.of(new ChannelOptics(
                        PerChannel.of(
                                new Channels(image.channels(), computed),
                                channel -> given.get(channel).optics()),
                        Optional.of(image),
                        image.shape().nz() > 1));
    }

    /** Refuses optics that are incomplete, and a PSF or a layout that does not suit the image. It reads no pixels. */
    public static Optional<ChannelOptics> check(Hyperstack image, PerChannel<GivenPsf> given) {
        given.values()
                .forEach(own -> own.psf().ifPresent(psf -> SuppliedPsfs.requireFit(image, psf, own, given.channels())));
        Optional<ChannelOptics> optics =
                optics(image, given).map(known -> known.complete(". A psf, measured or computed, would also do."));
        for (int channel : given.channels().chosen()) {
            GivenPsf own = given.get(channel);
            if (own.depths().isPresent() && given.values().stream().noneMatch(GivenPsf::variesWithDepth)) {
                throw new BadInputException("psf-depths needs first-depth, the depth of the stack's first slice.");
            } else if (own.depths().isPresent()
                    && given.values().stream().allMatch(any -> any.psf().isEmpty())) {
                throw new BadInputException(
                        "psf-depths is for a PSF that is given. A computed one chooses its own depths.");
            }
            LayoutRules rules = new LayoutRules(own.layout(), image.shape(), own.variesWithDepth())
                    .checkImage(SuppliedPsfs.metric(own.optics().voxel(image.voxel())));
            own.psf()
                    .ifPresentOrElse(
                            psf -> rules.checkRank(psf.shape().nz() > 1),
                            () -> rules.checkOptics(optics.orElseThrow().of(channel)));
        }
        return optics;
    }

    public static ChannelPsfs of(Hyperstack image, PerChannel<GivenPsf> given, Host host) {
        Optional<ChannelOptics> optics = check(image, given);
        PerChannel<PsfOrder> orders = given.map(own -> new PsfOrder(own.layout(), image.shape()));
        Optional<PerChannel<Kernels>> computed =
                optics.map(known -> known.compute(orders::get, PsfOrder::computed, host));
        Monitor once = new VolumeMonitor(host, "", 0, 0, new HashSet<>());
        return new ChannelPsfs(image, PerChannel.of(given.channels(), channel -> {
            GivenPsf own = given.get(channel);
            PsfOrder order = orders.get(channel);
            if (own.psf().isPresent()) {
                return SuppliedPsfs.adapted(
                        image,
                        own,
                        given.channels().entry(channel, own.psf().get().channels(), "psf"),
                        order,
                        once);
            }
            VoxelSize voxel = optics.orElseThrow().voxel();
            PsfRun run = optics.get().run(channel, done -> {});
            Instrument instrument = Arrangement.computed(
                    computed.orElseThrow().get(channel), order, run, SuppliedPsfs.sides(Optional.of(voxel)));
            double step = order.run(run).voxel().z();
            return new ChannelInstruments(
                    frame -> instrument,
                    Optional.of(voxel),
                    step > 0 ? step : Double.NaN,
                    WidefieldScale.standardSlices(run.optics(), step),
                    own.optics().firstDepth());
        }));
    }

    /** Both are counted from 0. */
    public Img<FloatType> volume(int channel, int frame) {
        return Images.toImage(instrument(channel, frame).psf());
    }

    /** Those of the {@link WidefieldScale}, or 0. */
    double standardSlices(int channel) {
        return sources.get(channel).standardSlices();
    }

    /** Time points with equal PSFs get one object, which is prepared and sent to a cluster once. */
    Instrument instrument(int channel, int frame) {
        Instrument own = sources.get(channel).frames().apply(frame);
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
        Layout layout = used.get(0).layout();
        Shape factors = layout.upsample();
        double step = sources.values().stream()
                .mapToDouble(ChannelInstruments::step)
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN);
        Optional<VoxelSize> fine =
                voxel.map(size -> new VoxelSize(size.x() / factors.nx(), size.y() / factors.ny(), step, size.metric()));
        String all = info
                + PsfImages.scaleInfo(sources.values().stream()
                        .map(ChannelInstruments::standardSlices)
                        .toList());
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
                        used.get(i).kernels().moved(slice -> slice - layout.amongUnknowns(0)),
                        sources.values().get(i / frames).firstDepth(),
                        step))
                .toList();
        return PsfDepths.image(title, byDepth, fine, all);
    }

    public static void noteUnused(GivenOptics given, Host host) {
        given.unusedBesidePsf()
                .ifPresent(names -> host.note("A PSF is given, so these options have no effect: " + names + "."));
    }
}
