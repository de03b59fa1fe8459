package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Remarks;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.GrowingResult;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.host.WorkShares;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.Monitor;
import org.limpid.restore.TheoreticalPsf;
import org.limpid.restore.internal.Access;

/** Estimates image and PSF for each channel and time point of an ImageJ image, each on its own. */
public final class HyperstackEstimation {
    private final RestorationInputs inputs;
    private final IntFunction<TheoreticalPsf> optics;

    /**
     * One channel at one time point.
     *
     * @param psf the start, at the image's voxel size
     * @param settings with this volume's mask and voxel size
     * @param optics throws a {@link BadInputException} that names what is missing, if they are not known
     */
    public record Volume(
            Shape shape,
            Supplier<Img<FloatType>> pixels,
            Img<FloatType> psf,
            Supplier<Deconvolution> settings,
            Supplier<TheoreticalPsf> optics,
            Monitor monitor) {
        /** The number of its voxels with the margin that the PSF sees. */
        public double unknowns() {
            return (double) Shape.scene(shape, Images.shape(psf)).count();
        }

        /** The optics, if the options and the metadata hold all of them. */
        public Optional<TheoreticalPsf> knownOptics() {
            try {
                return Optional.of(optics.get());
            } catch (BadInputException incomplete) {
                return Optional.empty();
            }
        }
    }

    /**
     * How one channel is estimated.
     *
     * @param floats how many it holds for a volume
     */
    public record Estimator(
            Deconvolution.Builder settings, ToDoubleFunction<Volume> floats, Function<Volume, JointRestoration> run) {}

    /** The PSFs have the image's chosen channels and its time points, so that deconvolve takes them as they are. */
    public record Result(ImagePlus image, ImagePlus psfs) {}

    public HyperstackEstimation(RestorationInputs inputs, IntFunction<TheoreticalPsf> optics) {
        this.inputs = inputs;
        this.optics = optics;
    }

    public Result restore(PerChannel<Estimator> estimators, Report report, Host host) {
        Hyperstack image = inputs.image();
        Channels channels = inputs.channels();
        GrowingResult result =
                new GrowingResult(image, new FloatImage(image.shape(), image.channels(), image.frames()));
        Inspections inspections = new Inspections(image, report);
        List<Grid> psfs = new ArrayList<>();
        Set<String> said = new HashSet<>();
        try {
            for (int c : channels.chosen()) {
                for (int t = 0; t < image.frames(); t++) {
                    VolumeMonitor monitor = channels.monitor(host, image, c, t, said);
                    Volume volume = volume(estimators.get(c), c, t, monitor);
                    if (psfs.isEmpty()) {
                        Memory.announce(
                                image,
                                estimators.get(c).floats.applyAsDouble(volume),
                                1,
                                "estimating the PSF",
                                report.listeningTo(host));
                    }
                    JointRestoration joint =
                            monitor.named(() -> estimators.get(c).run.apply(volume));
                    Outcome outcome = Access.inside(joint.restoration(), Outcome.class);
                    if (t == 0) {
                        Map<String, String> used =
                                new LinkedHashMap<>(inputs.psfs().settings(c));
                        used.putAll(image.frames() == 1 ? outcome.settings() : Map.of());
                        report.addChannel(c, used);
                    }
                    report.add(c, t, joint);
                    Grid psf = Images.toGrid(joint.psf());
                    psfs.add(psf);
                    result.set(
                            c,
                            t,
                            Region.whole(image.shape()),
                            scaled(Images.toGrid(joint.restoration().image()), psf, c, outcome));
                    host.note(monitor.place() + HyperstackDeconvolution.ending(outcome, 1));
                    if (t == image.frames() / 2) {
                        inspections.add(
                                c,
                                t,
                                inputs.volumes().get(c, t),
                                Access.inside(volume.settings.get(), Settings.class),
                                psf,
                                outcome);
                    }
                }
                Remarks history = new Remarks(new VolumeMonitor(report.listeningTo(host), "", 0, 0, said));
                EarlierDeconvolution.warn(image, history);
                report.weigh(c, history.all());
                host.note(channels.place(c) + report.conclude(c));
            }
        } catch (CancellationException e) {
            throw result.cancelled(e, host);
        }
        channels.others()
                .forEach(c -> IntStream.range(0, image.frames())
                        .forEach(t -> result.pixels().set(c, t, image.volume(c, t))));
        ImagePlus restored = result.pixels().finishLike(image.titleWith("restored"), image, report.finish());
        inspections.inspect(restored, WorkShares.afterEnd(host));
        return new Result(restored, inputs.psfImage(psfs, image.frames(), report));
    }

    private Volume volume(Estimator estimator, int channel, int frame, Monitor monitor) {
        return new Volume(
                inputs.image().shape(),
                () -> inputs.image().volume(channel, frame),
                inputs.psfs().volume(channel, frame),
                () -> inputs.fit(estimator.settings, channel, frame).build(),
                () -> optics.apply(channel),
                monitor);
    }

    /** The recipes take a PSF as an array, and so know nothing of the scale of its results. */
    private Grid scaled(Grid restored, Grid psf, int channel, Outcome outcome) {
        double factor = WidefieldScale.factor(psf, inputs.psfs().standardSlices(channel));
        if (factor != 1) {
            restored.rescale(
                    factor, (1 - factor) * Double.parseDouble(outcome.settings().get("baseline")));
        }
        return restored;
    }
}
