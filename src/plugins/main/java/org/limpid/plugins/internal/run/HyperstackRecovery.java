package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Outcome;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.text.MatrixMarket;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Recovery;
import org.limpid.restore.Restoration;
import org.limpid.restore.SensingMatrix;
import org.limpid.restore.internal.Access;

/** Recovers a signal from each channel and time point of an ImageJ image, with one matrix. */
public final class HyperstackRecovery {
    private final Hyperstack image;
    private final SensingMatrix matrix;
    private final Report report;

    /** The result's, unless a size is given: one row, or a slice of a stack of patterns. */
    private final Shape natural;

    private final Calibration calibration;

    /** Takes the matrix as an ImagePlus, or as the Path of an image or a Matrix Market file. */
    public HyperstackRecovery(ImagePlus measurements, Object given, Host host) {
        image = new Hyperstack(measurements);
        Object source = given;
        if (source instanceof Path file && ImageFiles.isImage(file)) {
            source = host.once(file, ImagePlus.class, () -> ImageFiles.read(file));
        }
        Optional<ImagePlus> patterns = Optional.empty();
        report = new Report("recover", measurements, null, null);
        if (source instanceof ImagePlus table) {
            matrix = SensingMatrix.of(onlyVolume(new Hyperstack(table)));
            patterns = Optional.of(table).filter(stack -> stack.getNSlices() > 1);
            report.describe("matrix", table.getTitle());
        } else if (source instanceof Path file) {
            matrix = host.once(file, SensingMatrix.class, () -> MatrixMarket.read(file));
            report.describe("matrix", file.getFileName().toString());
        } else {
            throw Numbers.refusal("matrix", "an ImagePlus or a file", given);
        }
        natural = patterns.map(stack -> new Shape(stack.getWidth(), stack.getHeight(), 1))
                .orElse(new Shape(matrix.columns(), 1, 1));
        calibration = new Calibration();
        patterns.map(ImagePlus::getCalibration).ifPresent(scale -> {
            calibration.pixelWidth = scale.pixelWidth;
            calibration.pixelHeight = scale.pixelHeight;
            calibration.setUnit(scale.getUnit());
        });
        calibration.frameInterval = measurements.getCalibration().frameInterval;
        calibration.setTimeUnit(measurements.getCalibration().getTimeUnit());
    }

    public Report report() {
        return report;
    }

    public ImagePlus recover(Recovery recovery, Optional<Shape> size, Host host) {
        Shape shape = size.orElse(natural);
        if (shape.count() != matrix.columns()) {
            throw new BadInputException("size " + shape + " holds " + shape.count() + " pixels, but the matrix has "
                    + matrix.columns() + " columns, one for each pixel of the result.");
        }
        int volumes = image.channels() * image.frames();
        Memory.announce(
                16.0 * matrix.rows() + (12.0 + volumes) * matrix.columns(),
                "recovering " + shape + " beside its matrix",
                host);
        if (image.shape().count() != matrix.rows() && image.shape().count() * volumes == matrix.rows()) {
            throw new BadInputException("The measurements are " + image.describe() + ", and the matrix has "
                    + matrix.rows() + " rows. Each channel and time point is recovered on its own. If they are one "
                    + "list, make them slices (Image > Properties).");
        }
        FloatImage result = new FloatImage(shape, image.channels(), image.frames());
        Set<String> said = new HashSet<>();
        for (int v = 0; v < volumes; v++) {
            int channel = v / image.frames();
            int frame = v % image.frames();
            VolumeMonitor monitor = VolumeMonitor.of(host, image, channel, frame, said);
            Restoration recovered =
                    monitor.named(() -> recovery.recover(image.volume(channel, frame), matrix, monitor));
            result.set(channel, frame, recovered.image());
            if (frame == 0) {
                Map<String, String> settings = new LinkedHashMap<>(recovered.settings());
                size.ifPresent(given -> settings.put("size", given.toString()));
                report.addChannel(channel, settings);
            }
            report.add(channel, frame, Access.inside(recovered, Outcome.class));
            host.note(monitor.place() + (recovered.converged() ? "Converged after " : "Stopped at the limit of ")
                    + recovered.iterations() + " iterations, with weight "
                    + recovered.settings().get("weight") + ".");
        }
        ImagePlus output = result.finish(image.titleWith("recovered"), calibration);
        output.setProperty("Info", report.info());
        return output;
    }

    private static Img<FloatType> onlyVolume(Hyperstack table) {
        if (table.channels() * table.frames() > 1) {
            throw new BadInputException(
                    "The matrix is " + table.describe() + ", but must be one grey plane, or a "
                            + "stack with a slice for each measurement. If these are slices, correct its axes (Image > Properties).");
        }
        return table.volume(0, 0);
    }
}
