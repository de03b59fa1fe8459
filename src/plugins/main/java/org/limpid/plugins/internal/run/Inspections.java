package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.halves.Halves;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.imaging.sample.Crops;
import org.limpid.internal.imaging.sample.PatchStatistics;
import org.limpid.internal.plan.Counts;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.ResidualMap;
import org.limpid.internal.tile.DeconvolvedTile;
import org.limpid.internal.tile.DenoisedTile;
import org.limpid.internal.tile.TileJob;
import org.limpid.internal.tune.Planner;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.WorkShares;
import org.limpid.plugins.internal.page.Views;
import org.limpid.plugins.internal.report.Inspection;
import org.limpid.plugins.internal.report.Report;

/** Gathers what the page of a report shows of each channel. Without a page, it does nothing. */
final class Inspections {
    /** The most pixels along a side of a view. */
    private static final int SIDE = 640;

    // The regions in which resolution and signal-to-noise are measured.
    private static final Shape IN_STACKS = new Shape(96, 96, 32);
    private static final Shape IN_PLANES = new Shape(384, 384, 1);

    /** Two halves take less than twice the time of their whole, as noisier images converge sooner. */
    private static final double HALVES_COST = 1.8;

    private final Hyperstack image;
    private final Hyperstack framed;
    private final Framing framing;
    private final Report report;
    private final List<Subject> subjects = new ArrayList<>();

    /** Yields, for some pixels, how they and the like are restored. */
    @FunctionalInterface
    private interface Restorer {
        TileJob.Recipe suiting(Observation raw, Remarks remarks);
    }

    private record Subject(
            int channel,
            int frame,
            Volume volume,
            Restorer restorer,
            Optional<Grid> psf,
            Optional<ResidualMap> residual) {}

    Inspections(Hyperstack image, Report report) {
        this(image, image, Framing.plain(image.shape()), report);
    }

    /** Also takes the image on the grid of its result. */
    Inspections(Hyperstack image, Hyperstack framed, Framing framing, Report report) {
        this.image = image;
        this.framed = framed;
        this.framing = framing;
        this.report = report;
    }

    /** A volume that was deconvolved by a plan. */
    void add(int channel, int frame, Volume volume, Plan plan, int threads, Outcome outcome) {
        add(new Subject(
                channel,
                frame,
                volume,
                (raw, remarks) -> new DeconvolvedTile(plan.forHalves(), threads),
                Optional.of(plan.instrument().psf()),
                Optional.ofNullable(outcome.residual())));
    }

    /** One whose PSF was estimated. Its halves are deconvolved with that. */
    void add(int channel, int frame, Volume volume, Settings settings, Grid psf, Outcome outcome) {
        Restorer restorer = (raw, remarks) -> {
            Planner planner = new Planner(
                    settings, List.of(raw), Convolution.of(psf).preparedFor(raw.shape(), false, remarks), remarks);
            return new DeconvolvedTile(planner.choose(done -> {}).plan().forHalves(), settings.threads());
        };
        add(new Subject(channel, frame, volume, restorer, Optional.of(psf), Optional.ofNullable(outcome.residual())));
    }

    /** One that was denoised. */
    void add(int channel, int frame, Volume volume, DenoisedTile recipe) {
        add(new Subject(channel, frame, volume, (raw, remarks) -> recipe, Optional.empty(), Optional.empty()));
    }

    private void add(Subject subject) {
        if (report.wantsPage()) {
            subjects.add(subject);
        }
    }

    /** The voxels that are restored for each channel when the page is written. */
    double cost() {
        return report.wantsPage() ? HALVES_COST * (double) regionSize().count() : 0;
    }

    private Shape regionSize() {
        return (image.shape().nz() > 1 ? IN_STACKS : IN_PLANES).atMost(image.shape());
    }

    /** Reads all that is needed of the image and its result, which may be closed before the page is written. */
    void inspect(ImagePlus result, Host host) {
        WorkShares shares = new WorkShares(host, subjects.size());
        subjects.forEach(
                subject -> report.inspect(subject.channel, inspect(subject, new Hyperstack(result), shares.part(1))));
    }

    private Inspection inspect(Subject subject, Hyperstack result, Host host) {
        Views before = Views.within(framed.source(subject.channel, subject.frame), SIDE);
        Views after = Views.within(result.source(subject.channel, subject.frame), SIDE);
        double[] contrasts = new double[framed.shape().nz()];
        Grid projection = before.projection(
                Integer.MAX_VALUE,
                (slice, z) -> contrasts[z] = PatchStatistics.energy(slice, Region.whole(slice.shape())));
        int z = IntStream.range(0, contrasts.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> contrasts[i]))
                .orElseThrow();
        Grid slice = before.slice(z);
        int row = Views.richestRow(slice);
        Views acquired = Views.within(image.source(subject.channel, subject.frame), SIDE);
        int own = z / framing.factors().nz();
        Observation raw = subject.volume.observe(
                richest(framing.isPlain() ? slice : acquired.slice(own), own, acquired.bin()), Remarks.unheard());
        return new Inspection(
                subject.frame,
                new Inspection.Place(z, row * before.bin(), before.bin()),
                new Inspection.Planes(slice, before.section(row), projection),
                new Inspection.Planes(after.slice(z), after.section(row), after.projection()),
                report.voxel(),
                framing.isPlain() ? report.voxel() : framed.voxel(),
                subject.psf,
                subject.residual,
                () -> quality(raw, subject.restorer, new Remarks(Progress.silent(host))));
    }

    /** The region about a slice that has the most contrast in it. */
    private Region richest(Grid slice, int z, int bin) {
        Shape whole = image.shape();
        Shape size = regionSize();
        Shape seen = new Shape(Math.max(1, size.nx() / bin), Math.max(1, size.ny() / bin), 1);
        Region best = Crops.choose(List.of(Observation.of(slice)), seen, 1).stream()
                .findFirst()
                .map(Observation::place)
                .orElse(Region.whole(seen));
        return new Region(
                Math.min(best.x() * bin, whole.nx() - size.nx()),
                Math.min(best.y() * bin, whole.ny() - size.ny()),
                Math.max(0, Math.min(z - size.nz() / 2, whole.nz() - size.nz())),
                size);
    }

    /** It is measured on the camera's grid. */
    private Optional<Inspection.Quality> quality(Observation raw, Restorer restorer, Remarks remarks) {
        return Halves.of(raw.pixels()).map(halves -> {
            TileJob.Recipe recipe = restorer.suiting(raw, remarks.stage(0, 0));
            // Pixels that are left out must be the same in both.
            Counts.dropWhere(halves.first(), raw.pixels(), recipe.ceiling());
            Counts.dropWhere(halves.second(), raw.pixels(), recipe.ceiling());
            AtomicInteger done = new AtomicInteger();
            return new Inspection.Quality(
                    raw.place(),
                    halves,
                    halves.restoredBy(half -> framing.pooled(recipe.restore(
                                    raw.with(half), remarks.stage(done.get() / 2.0, done.incrementAndGet() / 2.0))
                            .image())));
        });
    }
}
