package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.limpid.internal.denoise.DenoisingRun;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Correction;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.faults.FaultSurvey;
import org.limpid.internal.imaging.faults.RepairSettings;
import org.limpid.internal.imaging.sample.PatchSample;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.tile.DenoisedTile;
import org.limpid.internal.tile.TileJob;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.host.VolumeSet;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.Denoising;
import org.limpid.restore.internal.Access;

/** Denoises each channel and time point of an ImageJ image on its own, whole or in tiles. */
public final class HyperstackDenoising {
    private final Hyperstack image;
    private final VolumeSet volumes;
    private final CameraMaps maps;
    private final DenoisedTile denoising;

    public HyperstackDenoising(ImagePlus image, Denoising denoising, CameraMaps maps) {
        this.maps = maps;
        this.image = new Hyperstack(image);
        this.denoising = Access.inside(denoising, DenoisedTile.class);
        volumes = new VolumeSet(this.image, Optional.empty());
    }

    public ImagePlus denoise(Optional<Shape> tile, Report report, Host host) {
        Shape shape = image.shape();
        Shape patch = DenoisedTile.patch(shape);
        boolean sampled = shape.count() > DenoisedTile.SAMPLED;
        ToLongFunction<Shape> memory = size -> DenoisingRun.memory(denoising.choices(), size);
        Shape mosaic = new Shape(patch.nx(), patch.ny() * (int) (DenoisedTile.SAMPLED / patch.count()), patch.nz());
        long tuning = Math.min(memory.applyAsLong(shape), memory.applyAsLong(sampled ? mosaic : shape));
        MemoryBudget budget =
                new MemoryBudget(DenoisedTile.halo(shape), memory, size -> (double) size.count(), tuning, 1, "");
        Set<String> said = new HashSet<>();
        int count = image.channels() * image.frames();
        return budget.meet(volumes, tile, report, host, (tiles, session) -> {
            List<RepairSettings> repairs = IntStream.range(0, image.channels())
                    .mapToObj(c -> maps.addedTo(denoising.choices().repair(), c))
                    .toList();
            for (int i = 0; i < count; i++) {
                int c = i / image.frames();
                int t = i % image.frames();
                VolumeMonitor monitor = VolumeMonitor.of(host, image, c, t, said);
                double first = tiles.count() == 1 ? 0 : 1.0 / (1 + tiles.count());
                Remarks found = new Remarks(monitor);
                TileJob job = monitor.named(() -> {
                    Correction correction = FaultSurvey.of(
                                    volumes.get(c, t),
                                    repairs.get(c),
                                    FaultSurvey.Known.NOTHING,
                                    denoising.choices().threads(),
                                    monitor)
                            .told(found)
                            .correction();
                    Volume volume = session.volume(c, t).with(correction);
                    // A pass over every time point would add much to a long series, and tell little more.
                    boolean examined = (sampled && tiles.count() > 1)
                            || PatchSample.ofSeries(image.frames()).anyMatch(frame -> frame == t);
                    Optional<PatchSample> sample =
                            examined ? Optional.of(PatchSample.of(volume, patch, monitor)) : Optional.empty();
                    Remarks saturated = new Remarks(VolumeMonitor.of(report.listeningTo(host), image, c, t, said));
                    sample.ifPresent(taken -> warnOfSaturation(taken.saturation(), saturated));
                    report.weigh(c, saturated.all());
                    Remarks remarks = new Remarks(Progress.part(monitor, 0, first)).ofSample();
                    DenoisedTile own = tiles.count() == 1
                            ? denoising
                            : denoising.tunedOn(
                                    sampled
                                            ? sample.orElseThrow().mosaic(DenoisedTile.SAMPLED)
                                            : volume.observe(remarks).pixels(),
                                    remarks);
                    return new TileJob(tiles, own, correction);
                });
                session.restore(c, t, job, monitor.after(first), outcome -> {
                    if (t == 0) {
                        report.addChannel(c, image.frames() == 1 ? outcome.settings() : Map.of());
                    }
                    report.add(c, t, outcome.after(found.all()));
                    if (t == image.frames() - 1) {
                        host.note(VolumeMonitor.place(c, image.channels()) + report.conclude(c));
                    }
                });
            }
            return session.finish(image.titleWith("denoised"), report::info);
        });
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
