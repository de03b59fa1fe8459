package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.deconvolve.SolveCost;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Correction;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.tile.DeconvolvedTile;
import org.limpid.internal.tile.TileJob;
import org.limpid.internal.tile.Tiles;
import org.limpid.io.internal.imagej.FramedImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.TileExecutor;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.host.WorkShares;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.Boundary;

/** Restores an ImageJ image one volume or tile at a time, with one choice of settings for each channel. */
public final class HyperstackDeconvolution {
    /** A thread with a smaller part of a volume would spend much of its time waiting for the others. */
    private static final long VOXELS_PER_THREAD = 1 << 19;

    final RestorationInputs inputs;
    final PerChannel<DeconvolutionRequest> requests;
    private final Hyperstack image;
    private final Framing framing;

    /** The image on the grid of its result. */
    private final Hyperstack framed;

    private final Set<String> said = new HashSet<>();

    /** The instruments that have been restored with, by channel and then by time point. Most are one and the same. */
    private final List<Instrument> used = new ArrayList<>();

    public HyperstackDeconvolution(RestorationInputs inputs, PerChannel<DeconvolutionRequest> requests) {
        this.inputs = inputs;
        this.requests = requests;
        image = inputs.image();
        Instrument first = inputs.psfs().instrument(inputs.channels().chosen().get(0), 0);
        framing = first.framing(image.shape());
        Layout layout = first.layout();
        framed = FramedImage.of(
                image,
                framing,
                inputs.psfs().voxel(),
                layout.deskew() ? layout.skew().upright(Voxel.CUBE).z() : 1);
    }

    /** Whether the result has the image's grid. Any other is calibrated already. */
    public boolean keepsGrid() {
        return framing.isPlain();
    }

    public RestorationInputs inputs() {
        return inputs;
    }

    /** As they were given for a channel. */
    public Settings settings(int channel) {
        return requests.get(channel).settings();
    }

    /** Takes the tile, unless that is automatic. */
    public ImagePlus restore(Optional<Shape> tile, Report report, Host host) {
        Channels channels = inputs.channels();
        Inspections inspections = new Inspections(image, framed, framing, report);
        WorkShares shares = new WorkShares(
                host,
                channels.chosen().stream()
                        .mapToDouble(channel -> tuningCost(channel)
                                + (double) image.frames() * image.shape().count()
                                + inspections.cost())
                        .sum());
        ImagePlus result = budget().meet(inputs.volumes(), tile, report, host, (tiles, session) -> {
            for (int channel : channels.chosen()) {
                restoreChannel(channel, tiles, session, report, inspections, shares);
            }
            channels.passOthersThrough(image, tiles, session, shares.part(0));
            return session.finish(image.titleWith("restored"), () -> {
                channels.chosen().forEach(channel -> host.note(channels.place(channel) + report.conclude(channel)));
                return report.finish();
            });
        });
        inspections.inspect(result, shares.part(channels.chosen().size() * inspections.cost()));
        return result;
    }

    private void restoreChannel(
            int channel,
            Tiles tiles,
            TileExecutor.Session session,
            Report report,
            Inspections inspections,
            WorkShares shares) {
        DeconvolutionRequest request = requests.get(channel);
        Host host = new ForwardingHost(shares.part(tuningCost(channel))) {
            @Override
            public void progress(double fraction) {
                session.reportProgress();
                super.progress(fraction);
            }
        };
        String place = inputs.channels().place(channel);
        VolumeMonitor tuner = new VolumeMonitor(host, place, 0, 1, said);
        Remarks remarks = new Remarks(tuner);
        ChannelTuning tuning = tuner.named(() -> tune(channel, frame -> session.volume(channel, frame), remarks));
        host.progress(1);
        host.note(place + summary(tuning.choice().plan()));
        Map<String, String> optics = new LinkedHashMap<>(inputs.psfs().settings(channel));
        if (!optics.isEmpty()) {
            optics.put("refine", request.settings().refinement().toString());
        }
        report.add(channel, tuning.choice(), remarks.all(), optics, image.frames() > 1);

        for (int t = 0; t < image.frames(); t++) {
            int frame = t;
            String moment = VolumeMonitor.place(image, channel, frame);
            VolumeMonitor monitor =
                    new VolumeMonitor(shares.part((double) image.shape().count()), moment, 0, 1, said);
            Remarks own = new Remarks(monitor);
            Plan plan = monitor.named(() -> tuning.planFor(frame, own));
            used.add(plan.instrument());
            Correction correction = tuning.volume(frame).correction();
            TileJob job = new TileJob(tiles, new DeconvolvedTile(plan, session.threads(request.threads())), correction);
            session.restore(channel, frame, job, monitor, outcome -> {
                report.add(channel, frame, outcome.after(own.all()));
                monitor.progress(1);
                host.note(moment + ending(outcome, tiles.count()));
                if (frame == tuning.typicalFrame()) {
                    inspections.add(
                            channel,
                            frame,
                            inputs.volumes().get(channel, frame).with(correction),
                            plan,
                            request.threads(),
                            outcome);
                }
            });
        }
    }

    /** In voxels that could be restored meanwhile. */
    private double tuningCost(int channel) {
        return ChannelTuning.cost(
                settings(channel), image.shape(), inputs.psfs().instrument(channel, 0));
    }

    /** After {@link #restore}: a PSF for each channel, and for each time point only if they differ. */
    public ImagePlus psfsUsed(Report report) {
        int frames = image.frames();
        boolean steady =
                IntStream.range(0, used.size()).allMatch(i -> used.get(i).equals(used.get(i - i % frames)));
        int kept = steady ? 1 : frames;
        return inputs.psfs()
                .image(
                        IntStream.range(0, used.size())
                                .filter(i -> i % frames < kept)
                                .mapToObj(used::get)
                                .toList(),
                        kept,
                        report.info());
    }

    private MemoryBudget budget() {
        PerChannel<Instrument> instruments =
                PerChannel.of(inputs.channels(), c -> inputs.psfs().instrument(c, 0));
        List<Integer> chosen = inputs.channels().chosen();
        List<SolveCost> costs = chosen.stream()
                .map(c -> SolveCost.of(requests.get(c).settings(), instruments.get(c)))
                .toList();
        return new MemoryBudget(
                framed,
                framing,
                instruments.values().stream().distinct().map(Instrument::halo).reduce(Halo.NONE, Halo::atLeast),
                tile -> costs.stream().mapToLong(cost -> cost.bytes(tile)).max().orElseThrow()
                        + (framing.shear() == 0
                                ? 0
                                : Heap.bytes((double)
                                        framing.of(Region.whole(tile)).size().count())),
                tile -> costs.stream()
                        .mapToDouble(cost -> cost.work(tile))
                        .max()
                        .orElseThrow(),
                chosen.stream()
                        .mapToLong(c -> ChannelTuning.memory(
                                requests.get(c).settings(), image.shape(), image.frames(), instruments.get(c)))
                        .max()
                        .orElseThrow(),
                (int) Math.min(
                        (long) chosen.size() * image.frames(),
                        requests.first().settings().threads()
                                / (1 + image.shape().count() / VOXELS_PER_THREAD)),
                costs.stream().allMatch(cost -> cost.boundary() == Boundary.UNKNOWN)
                        ? ""
                        : "tiles need the boundary unknown");
    }

    /** Chooses the settings of a channel, and restores nothing. */
    public ChannelTuning tune(int channel, Remarks remarks) {
        return tune(channel, frame -> inputs.volumes().get(channel, frame), remarks);
    }

    private ChannelTuning tune(int channel, IntFunction<Volume> series, Remarks remarks) {
        EarlierDeconvolution.warn(image, remarks);
        if (!settings(channel).layout().skew().exists()
                && image.shape().nz() > 1
                && new RecordedOptics(image, channel).isSkewed()) {
            remarks.warn(
                    Remark.Kind.SKEW,
                    "By its metadata the stack is skewed, which an upright PSF does not suit. Give skew-axis y, and skew 30 or -30.");
        }
        return new ChannelTuning(
                inputs.fit(requests.get(channel).settings(), channel),
                IntStream.range(0, image.frames()).mapToObj(series).toList(),
                frame -> inputs.psfs().instrument(channel, frame),
                remarks);
    }

    static String ending(Outcome outcome, int tiles) {
        return (tiles == 1
                        ? (outcome.converged() ? "Converged after " : "Stopped at the limit of ")
                        : (outcome.converged()
                                ? "Every tile converged within "
                                : "Some tiles stopped at the limit of "))
                + outcome.iterations() + " iterations.";
    }

    private static String summary(Plan plan) {
        Map<String, String> settings = plan.describe();
        return "Using noise " + settings.get("noise") + ", prior " + settings.get("prior") + " and weight "
                + settings.get("weight") + ", with gain " + settings.get("gain") + ", offset " + settings.get("offset")
                + " and background " + settings.get("background") + ".";
    }
}
