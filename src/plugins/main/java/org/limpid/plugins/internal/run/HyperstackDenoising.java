package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import org.limpid.internal.denoise.DenoisingRun;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Correction;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.faults.FaultSurvey;
import org.limpid.internal.imaging.faults.Faults;
import org.limpid.internal.imaging.faults.RepairSettings;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.imaging.sample.PatchSample;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.tile.DenoisedTile;
import org.limpid.internal.tile.TileJob;
import org.limpid.internal.tile.Tiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.host.VolumeSet;
import org.limpid.plugins.internal.host.WorkShares;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.Denoising;
import org.limpid.restore.internal.Access;

/** Denoises each channel and time point of an ImageJ image, whole or in tiles. */
public final class HyperstackDenoising {
    private final Hyperstack image;
    private final VolumeSet volumes;
    private final PerChannel<CameraMaps> maps;
    private final PerChannel<DenoisedTile> recipes;
    private final Set<String> said = new HashSet<>();

    public HyperstackDenoising(ImagePlus image, PerChannel<Denoising> denoising, PerChannel<CameraMaps> maps) {
        this.maps = maps;
        this.image = new Hyperstack(image);
        recipes = denoising.map(own -> Access.inside(own, DenoisedTile.class));
        recipes.values().forEach(recipe -> recipe.checkSeries(this.image.frames()));
        volumes = new VolumeSet(this.image, Optional.empty());
    }

    public ImagePlus denoise(Optional<Shape> tile, Report report, Host host) {
        Channels channels = recipes.channels();
        PerChannel<RepairSettings> repairs = PerChannel.of(
                channels, c -> maps.get(c).addedTo(recipes.get(c).choices().repair(), c));
        Inspections inspections = new Inspections(image, report);
        WorkShares shares = new WorkShares(host, (double) channels.chosen().size() * image.frames());
        ImagePlus result = budget().meet(volumes, tile, report, host, (tiles, session) -> {
            for (int c : channels.chosen()) {
                Map<Integer, Faults> faults = new HashMap<>();
                for (int frame = 0; frame < image.frames(); frame++) {
                    int t = frame;
                    VolumeMonitor monitor =
                            new VolumeMonitor(shares.part(1), VolumeMonitor.place(image, c, t), 0, 1, said);
                    IntFunction<Faults> survey = own -> faults.computeIfAbsent(
                            own,
                            key -> FaultSurvey.of(
                                    volumes.get(c, own),
                                    repairs.get(c),
                                    FaultSurvey.Known.NOTHING,
                                    recipes.get(c).choices().threads(),
                                    monitor));
                    Remarks found = new Remarks(monitor);
                    Correction correction =
                            monitor.named(() -> survey.apply(t).told(found).correction());
                    List<TileJob.Neighbour> neighbours = monitor.named(() -> recipes.get(c)
                            .neighbours(t, image.frames())
                            .mapToObj(other -> new TileJob.Neighbour(
                                    other - t, survey.apply(other).correction()))
                            .toList());
                    faults.remove(t - recipes.get(c).choices().neighbours());
                    double first = tiles.count() == 1 ? 0 : 1.0 / (1 + tiles.count());
                    Remarks saturated = new Remarks(channels.monitor(report.listeningTo(host), image, c, t, said));
                    Remarks tuning = new Remarks(Progress.part(monitor, 0, first)).ofSample();
                    DenoisedTile recipe = monitor.named(() ->
                            tuned(recipes.get(c), session.volume(c, t).with(correction), t, tiles, tuning, saturated));
                    report.weigh(c, saturated.all());
                    session.restore(
                            c, t, new TileJob(tiles, recipe, correction, neighbours), monitor.after(first), outcome -> {
                                if (t == 0) {
                                    report.addChannel(c, image.frames() == 1 ? outcome.settings() : Map.of());
                                }
                                monitor.progress(1);
                                report.add(c, t, outcome.after(found.all()));
                                if (t == image.frames() / 2) {
                                    inspections.add(c, t, volumes.get(c, t).with(correction), recipes.get(c));
                                }
                                if (t == image.frames() - 1) {
                                    host.note(channels.place(c) + report.conclude(c));
                                }
                            });
                }
            }
            channels.passOthersThrough(image, tiles, session, shares.part(0));
            return session.finish(image.titleWith("denoised"), report::finish);
        });
        inspections.inspect(result, WorkShares.afterEnd(host));
        return result;
    }

    private MemoryBudget budget() {
        Shape shape = image.shape();
        Shape patch = DenoisedTile.patch(shape);
        ToLongFunction<Shape> memory = size -> recipes.values().stream()
                .mapToLong(recipe -> DenoisingRun.memory(recipe.choices(), size))
                .max()
                .orElseThrow();
        Shape mosaic = new Shape(patch.nx(), patch.ny() * (int) (DenoisedTile.SAMPLED / patch.count()), patch.nz());
        long tuning = Math.min(memory.applyAsLong(shape), memory.applyAsLong(isSampled() ? mosaic : shape));
        return new MemoryBudget(
                image,
                Framing.plain(shape),
                DenoisedTile.halo(shape),
                memory,
                size -> (double) size.count(),
                tuning,
                1,
                "");
    }

    private boolean isSampled() {
        return image.shape().count() > DenoisedTile.SAMPLED;
    }

    /** The recipe for all tiles of a volume. It also looks for saturation. */
    private DenoisedTile tuned(
            DenoisedTile recipe, Volume volume, int frame, Tiles tiles, Remarks remarks, Remarks saturated) {
        // A pass over every time point would add much to a long series, and tell little more.
        boolean examined = (isSampled() && tiles.count() > 1)
                || PatchSample.ofSeries(image.frames()).anyMatch(own -> own == frame);
        Optional<PatchSample> sample = examined
                ? Optional.of(PatchSample.of(volume, DenoisedTile.patch(image.shape()), remarks.monitor()))
                : Optional.empty();
        sample.ifPresent(taken -> warnOfSaturation(taken.saturation(), saturated));
        return tiles.count() == 1
                ? recipe
                : recipe.tunedOn(
                        isSampled()
                                ? sample.orElseThrow().mosaic(DenoisedTile.SAMPLED)
                                : volume.observe(remarks).pixels(),
                        remarks);
    }

    private static void warnOfSaturation(float level, Remarks remarks) {
        if (Float.isFinite(level)) {
            remarks.warn(
                    Remark.Kind.SATURATED,
                    "Some pixels are saturated, at " + Numbers.text(level)
                            + ". Do not measure there. If they are many, the noise is measured too low.");
        }
    }
}
