package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Outcome;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.Monitor;
import org.limpid.restore.TheoreticalPsf;
import org.limpid.restore.internal.Access;

/** Estimates image and PSF for each channel and time point of an ImageJ image, each on its own. */
public final class HyperstackEstimation {
    private final HyperstackDeconvolution inputs;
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

    /** The PSFs have the image's channels and time points, so that deconvolve takes them as they are. */
    public record Result(ImagePlus image, ImagePlus psfs) {}

    public HyperstackEstimation(HyperstackDeconvolution inputs, IntFunction<TheoreticalPsf> optics) {
        this.inputs = inputs;
        this.optics = optics;
    }

    /** Takes how many floats the estimator holds for a volume. */
    public Result restore(
            Deconvolution.Builder settings,
            ToDoubleFunction<Volume> floats,
            Function<Volume, JointRestoration> estimator,
            Report report,
            Host host) {
        Hyperstack image = inputs.image;
        FloatImage result = new FloatImage(image.shape(), image.channels(), image.frames());
        List<Grid> psfs = new ArrayList<>();
        Set<String> said = new HashSet<>();
        for (int c = 0; c < image.channels(); c++) {
            int channel = c;
            for (int t = 0; t < image.frames(); t++) {
                VolumeMonitor monitor = VolumeMonitor.of(host, image, c, t, said);
                int frame = t;
                Volume volume = new Volume(
                        image.shape(),
                        () -> image.volume(channel, frame),
                        inputs.psfs.volume(c, t),
                        () -> inputs.fit(settings, channel, frame).build(),
                        () -> optics.apply(channel),
                        monitor);
                if (psfs.isEmpty()) {
                    Memory.announce(
                            image, floats.applyAsDouble(volume), 1, "estimating the PSF", report.listeningTo(host));
                }
                JointRestoration joint = monitor.named(() -> estimator.apply(volume));
                if (t == 0) {
                    Map<String, String> used = new LinkedHashMap<>(inputs.psfs.settings(c));
                    used.putAll(image.frames() == 1 ? joint.restoration().settings() : Map.of());
                    report.addChannel(c, used);
                }
                report.add(c, t, joint);
                result.set(c, t, joint.restoration().image());
                psfs.add(Images.toGrid(joint.psf()));
                host.note(monitor.place()
                        + HyperstackDeconvolution.ending(Access.inside(joint.restoration(), Outcome.class), 1));
            }
            host.note(VolumeMonitor.place(c, image.channels()) + report.conclude(c));
        }
        return new Result(
                result.finishLike(image.titleWith("restored"), image, report.info()),
                PsfImages.of(image.titleWith("psf"), psfs, image.frames(), inputs.psfs.voxel(), report.info()));
    }
}
