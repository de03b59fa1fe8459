package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.sample.PatchSample;
import org.limpid.internal.imaging.sample.PatchStatistics;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.tile.DeconvolvedTile;
import org.limpid.internal.tile.TileJob;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.host.VolumeSet;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Monitor;
import org.limpid.restore.Tuning;

/** Restores an ImageJ image one volume or tile at a time, with one choice of settings for each channel. */
public final class HyperstackDeconvolution {
    final Hyperstack image;
    final ChannelPsfs psfs;
    final VolumeSet volumes;
    private final Set<String> said = new HashSet<>();

    /** The censuses that tuning took of the current channel, by their time points. */
    private final Map<Integer, PatchStatistics> taken = new HashMap<>();

    /** The mask may be null. */
    public HyperstackDeconvolution(ImagePlus image, ChannelPsfs psfs, ImagePlus mask) {
        this.image = new Hyperstack(image);
        this.psfs = psfs;
        volumes = new VolumeSet(this.image, Optional.ofNullable(mask).map(Hyperstack::new));
    }

    public ImagePlus restore(DeconvolutionRequest request, Report report, Host host) {
        return demand(request).meet(volumes, request.tile(), report, host, (tiles, order) -> {
            // A search takes about as long as one tile.
            double search = request.searches() ? 1.0 / (1 + (double) image.frames() * tiles.count()) : 0;
            for (int c = 0; c < image.channels(); c++) {
                double step = 1.0 / image.channels();
                String place = VolumeMonitor.place(c, image.channels());
                VolumeMonitor tuner = new VolumeMonitor(host, place, c * step, search * step, said);
                int channel = c;
                IntFunction<PatchStatistics> censuses = frame -> order.census(channel, frame, patch(channel), tuner);
                Tuning tuning = tuner.named(() -> tune(request, channel, censuses, tuner));
                Map<String, String> settings = new LinkedHashMap<>(tuning.settings());
                settings.put("boundary", request.boundary().toString());
                host.note(place + summary(settings));
                report.add(channel, tuning, settings, psfs.settings(channel), image.frames() > 1);
                for (int t = 0; t < image.frames(); t++) {
                    int frame = t;
                    String moment = VolumeMonitor.place(image, channel, frame);
                    double share = (1 - search) * step / image.frames();
                    VolumeMonitor monitor =
                            new VolumeMonitor(host, moment, (c + search) * step + t * share, share, said);
                    monitor.named(() -> {
                        OptionalDouble level = request.saturation().isEmpty() && tiles.count() > 1
                                ? OptionalDouble.of(saturation(
                                        channel,
                                        frame,
                                        taken.containsKey(frame) ? taken.get(frame) : censuses.apply(frame)))
                                : request.saturation();
                        TileJob job = new TileJob(tiles, recipe(settings, level, channel, frame, request.threads()));
                        order.restore(channel, frame, job, monitor, outcome -> {
                            report.add(channel, frame, outcome);
                            host.note(moment + ending(outcome, tiles.count()));
                        });
                        return job;
                    });
                }
            }
            return order.finish(image.titleWith("restored"), report::info);
        });
    }

    private MemoryBudget demand(DeconvolutionRequest request) {
        Deconvolution settings = request.settings().get().build();
        Shape psf = psfs.largest(image.channels());
        ToLongFunction<Shape> memory = tile -> settings.heapBytes(Images.dimensions(tile), Images.dimensions(psf));
        Halo halo = IntStream.range(0, image.channels())
                .mapToObj(c -> DeconvolvedTile.halo(psfs.grid(c, 0)))
                .reduce(Halo.NONE, Halo::atLeast);
        long sampled = isLarge()
                ? DeconvolvedTile.SAMPLED
                : 2
                        * PatchSample.ofSeries(image.frames()).count()
                        * image.shape().count();
        return new MemoryBudget(
                halo,
                memory,
                tile -> (double) Shape.scene(tile, psf).count(),
                Heap.bytes((double) sampled) + (request.searches() ? memory.applyAsLong(patch(0)) : 0),
                request.boundary() == Boundary.UNKNOWN ? "" : "tiles need the boundary unknown");
    }

    private DeconvolvedTile recipe(
            Map<String, String> tuned, OptionalDouble saturation, int channel, int frame, int threads) {
        Map<String, String> settings = new HashMap<>(tuned);
        settings.remove("saturation");
        saturation.ifPresent(level -> settings.put("saturation", Double.toString(level)));
        List<Double> voxel = psfs.voxel()
                .map(size -> List.of(size.x(), size.y(), size.depthOrWidth()))
                .orElse(List.of(1.0, 1.0, 1.0));
        return new DeconvolvedTile(settings, voxel, psfs.grid(channel, frame), threads);
    }

    /** The same in this process. */
    Tuning tune(DeconvolutionRequest request, int channel, Monitor monitor) {
        return tune(request, channel, frame -> volumes.census(channel, frame, patch(channel), monitor), monitor);
    }

    private Tuning tune(
            DeconvolutionRequest request, int channel, IntFunction<PatchStatistics> censuses, Monitor monitor) {
        taken.clear();
        Deconvolution.Builder settings = request.settings().get();
        int middle = image.frames() / 2;
        if (isLarge()) {
            PatchSample.ofSeries(image.frames()).forEach(frame -> taken.put(frame, censuses.apply(frame)));
            double level = request.saturation()
                    .orElseGet(() -> taken.entrySet().stream()
                            .mapToDouble(census -> saturation(channel, census.getKey(), census.getValue()))
                            .min()
                            .orElseThrow());
            PatchSample sample = new PatchSample(patch(channel));
            PatchSample.ofSeries(image.frames())
                    .forEach(frame -> sample.add(
                            volumes.get(channel, frame),
                            taken.get(frame),
                            DeconvolvedTile.SAMPLED / taken.size(),
                            (float) level));
            // A patch's edges are not the image's.
            measure(settings).saturation(level).boundary(Boundary.UNKNOWN);
            return settings.build().tune(sample, psfs.volume(channel, middle), monitor);
        }
        fit(settings, channel, middle);
        // A mask that changes with time fits only its own time point.
        boolean alone = volumes.mask().filter(given -> given.frames() > 1).isPresent();
        List<Img<FloatType>> frames = new AbstractList<>() {
            @Override
            public Img<FloatType> get(int frame) {
                return image.volume(channel, alone ? middle : frame);
            }

            @Override
            public int size() {
                return alone ? 1 : image.frames();
            }
        };
        return settings.build().tune(frames, psfs.volume(channel, middle), monitor);
    }

    private boolean isLarge() {
        return image.shape().count() > DeconvolvedTile.LARGE;
    }

    private Shape patch(int channel) {
        return DeconvolvedTile.patch(image.shape(), Images.shape(psfs.volume(channel, 0)));
    }

    private double saturation(int channel, int frame, PatchStatistics census) {
        return DeconvolvedTile.saturation(volumes.get(channel, frame), census, patch(channel));
    }

    /** Adds the voxel size and the mask of one volume to the settings. */
    Deconvolution.Builder fit(Deconvolution.Builder settings, int channel, int frame) {
        volumes.mask().ifPresent(given -> settings.mask(given.volume(channel, frame)));
        return measure(settings);
    }

    private Deconvolution.Builder measure(Deconvolution.Builder settings) {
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

    private static String summary(Map<String, String> settings) {
        return "Using noise " + settings.get("noise") + ", prior " + settings.get("prior") + " and weight "
                + settings.get("weight") + ", with gain " + settings.get("gain") + ", offset " + settings.get("offset")
                + " and background " + settings.get("background") + ".";
    }
}
