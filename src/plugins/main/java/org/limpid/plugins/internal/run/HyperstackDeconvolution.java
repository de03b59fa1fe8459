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
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Ranges;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.tile.DeconvolvedTile;
import org.limpid.internal.tile.TileJob;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.host.VolumeSet;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;

/** Restores an ImageJ image one volume or tile at a time, with one choice of settings for each channel. */
public final class HyperstackDeconvolution {
    /** A thread with a smaller part of a volume would spend much of its time waiting for the others. */
    private static final long VOXELS_PER_THREAD = 1 << 19;

    final Hyperstack image;
    final ChannelPsfs psfs;
    final VolumeSet volumes;
    private final CameraMaps maps;
    private final Set<String> said = new HashSet<>();

    /** The PSFs that have been restored with, by channel and then by time point. Most are one and the same. */
    private final List<Grid> used = new ArrayList<>();

    /** The mask may be null. */
    public HyperstackDeconvolution(ImagePlus image, ChannelPsfs psfs, ImagePlus mask, CameraMaps maps) {
        this.maps = maps;
        this.image = new Hyperstack(image);
        this.psfs = psfs;
        volumes = new VolumeSet(this.image, Optional.ofNullable(mask).map(Hyperstack::new));
    }

    public ImagePlus restore(DeconvolutionRequest request, Report report, Host given) {
        Host host = onlyForwards(given);
        return budget(request.settings()).meet(volumes, request.tile(), report, host, (tiles, session) -> {
            // A search takes about as long as one tile.
            double search = request.searches() ? 1.0 / (1 + (double) image.frames() * tiles.count()) : 0;
            for (int c = 0; c < image.channels(); c++) {
                double step = 1.0 / image.channels();
                String place = VolumeMonitor.place(c, image.channels());
                VolumeMonitor tuner = new VolumeMonitor(host, place, c * step, search * step, said);
                int channel = c;
                Remarks remarks = new Remarks(tuner);
                ChannelTuning tuning =
                        tuner.named(() -> tune(request, channel, frame -> session.volume(channel, frame), remarks));
                host.note(place + summary(tuning.choice().plan()));
                Map<String, String> optics = new LinkedHashMap<>(psfs.settings(channel));
                if (!optics.isEmpty()) {
                    optics.put("refine", request.settings().refinement().toString());
                }
                report.add(channel, tuning.choice(), remarks.all(), optics, image.frames() > 1);
                for (int t = 0; t < image.frames(); t++) {
                    int frame = t;
                    String moment = VolumeMonitor.place(image, channel, frame);
                    double share = (1 - search) * step / image.frames();
                    VolumeMonitor monitor =
                            new VolumeMonitor(host, moment, (c + search) * step + t * share, share, said);
                    Remarks own = new Remarks(monitor);
                    Plan plan = monitor.named(() -> tuning.planFor(frame, own));
                    used.add(plan.instrument().psf());
                    TileJob job = new TileJob(
                            tiles,
                            new DeconvolvedTile(plan, session.threads(request.threads())),
                            tuning.volume(frame).correction());
                    session.restore(channel, frame, job, monitor, outcome -> {
                        report.add(channel, frame, outcome.after(own.all()));
                        host.note(moment + ending(outcome, tiles.count()));
                    });
                }
            }
            return session.finish(image.titleWith("restored"), () -> {
                for (int c = 0; c < image.channels(); c++) {
                    host.note(VolumeMonitor.place(c, image.channels()) + report.conclude(c));
                }
                return report.info();
            });
        });
    }

    /** Volumes that run side by side report their progress out of turn. */
    private static Host onlyForwards(Host host) {
        return new ForwardingHost(host) {
            private double reached;

            @Override
            public void progress(double fraction) {
                reached = Math.max(reached, fraction);
                super.progress(reached);
            }
        };
    }

    /** After {@link #restore}: a PSF for each channel, and for each time point only if they differ. */
    public ImagePlus psfsUsed(Report report) {
        int frames = image.frames();
        boolean steady =
                IntStream.range(0, used.size()).allMatch(i -> used.get(i).equals(used.get(i - i % frames)));
        int kept = steady ? 1 : frames;
        return PsfImages.of(
                image.titleWith("psf"),
                IntStream.range(0, used.size())
                        .filter(i -> i % frames < kept)
                        .mapToObj(used::get)
                        .toList(),
                kept,
                psfs.voxel(),
                report.info());
    }

    private MemoryBudget budget(Settings settings) {
        List<Instrument> instruments = IntStream.range(0, image.channels())
                .mapToObj(c -> psfs.instrument(c, 0))
                .distinct()
                .toList();
        List<SolveCost> costs =
                instruments.stream().map(each -> SolveCost.of(settings, each)).toList();
        return new MemoryBudget(
                instruments.stream().map(Instrument::halo).reduce(Halo.NONE, Halo::atLeast),
                tile -> costs.stream().mapToLong(cost -> cost.bytes(tile)).max().orElseThrow(),
                tile -> costs.stream()
                        .mapToDouble(cost -> cost.work(tile))
                        .max()
                        .orElseThrow(),
                instruments.stream()
                        .mapToLong(each -> ChannelTuning.memory(settings, image.shape(), image.frames(), each))
                        .max()
                        .orElseThrow(),
                (int) Math.min(
                        (long) image.channels() * image.frames(),
                        settings.threads() / (1 + image.shape().count() / VOXELS_PER_THREAD)),
                settings.boundary() == Boundary.UNKNOWN ? "" : "tiles need the boundary unknown");
    }

    /** Takes the volume at each time point of the channel. */
    ChannelTuning tune(DeconvolutionRequest request, int channel, IntFunction<Volume> series, Remarks remarks) {
        Settings settings = request.settings()
                .with(copy -> psfs.voxel()
                        .ifPresent(size -> copy.voxel = Ranges.voxel(size.x(), size.y(), size.depthOrWidth())));
        return new ChannelTuning(
                settings.with(copy -> copy.repair = maps.addedTo(copy.repair, channel)),
                IntStream.range(0, image.frames()).mapToObj(series).toList(),
                frame -> psfs.instrument(channel, frame),
                remarks);
    }

    /** Adds the voxel size, the maps and the mask of one volume to the settings. */
    Deconvolution.Builder fit(Deconvolution.Builder settings, int channel, int frame) {
        maps.addTo(settings, channel);
        volumes.mask().ifPresent(given -> settings.mask(given.volume(channel, frame)));
        psfs.voxel().ifPresent(voxel -> settings.voxelSize(voxel.x(), voxel.y(), voxel.depthOrWidth()));
        return settings;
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
