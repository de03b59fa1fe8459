package org.limpid.plugins.internal.option;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.io.internal.zarr.ZarrLayout;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.ServiceHost;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.Previewer;
import org.scijava.app.StatusService;
import org.scijava.command.Command;
import org.scijava.log.LogService;
import org.scijava.plugin.Parameter;

/** What all commands share. Each is listed in {@link Tool} and in plugins.config, and has no menu path. */
public abstract class LimpidCommand implements Command {
    /** The style of an option that the dialog keeps in its advanced section. */
    protected static final String ADVANCED = "advanced";

    /** The style of the factor that the dialog shows as a slider. A preview, if there is one, follows it. */
    protected static final String SLIDER = "slider";

    /** The style of an image whose file may also be a column of text. */
    protected static final String COLUMN = "column";

    /** The style of a file to read, for which no open image can stand. */
    protected static final String OPEN = "open";

    /** The style of the file that is a command's main result. */
    protected static final String RESULT = "result";

    /** The style of a folder. */
    protected static final String FOLDER = "directory";

    /** The style of the text that holds the options of the command which the option command names. */
    protected static final String PASSED_ON = "passed-on";

    // The help of options that several commands declare.
    protected static final String REPAIR_HELP =
            "auto finds and allows for faults of the acquisition, such as hot pixels, blank slices, flicker and stripes, and names each in a note. none fits every pixel as it is.";
    protected static final String FLAT_HELP =
            "The sensitivity of each pixel, on any scale: the mean image of an evenly lit field, less the dark frame. One slice, with one channel for all or one for each.";
    protected static final String DARK_HELP =
            "The offset of each pixel, in grey levels: the mean of many frames without light.";
    protected static final String DARK_VARIANCE_HELP =
            "The read noise of each pixel, in grey levels squared: the variance of many frames without light. Noisy pixels then count for less.";
    protected static final String THREADS_HELP =
            "The most processor cores to use. auto is all. The result does not depend on it.";
    protected static final String REPORT_HELP =
            "A JSON file for the settings that were used, the warnings and the objective at each iteration.";
    protected static final String PIXEL_HELP =
            "The width of a pixel in the specimen, in nanometres. auto takes it from the calibration.";
    protected static final String STEP_HELP =
            "The distance between slices, in nanometres. auto takes it from the calibration.";
    protected static final String RESTORED_HELP = "The restored image, as 32-bit float in the units of the input.";
    protected static final String TOLERANCE_HELP =
            "Stops once the last quarter of the iterations brought at most this share of the whole improvement. auto is 0.0001, but deconvolve takes 0.00003 above 8 million voxels; 0 runs every iteration.";
    protected static final String TILE_HELP =
            "The size of the tiles in which the image is restored, as XxYxZ, or XxY for the whole depth. auto uses tiles only if memory is short, and then the largest that fit.";

    /** The files to write once the images are safe, so that a failure to write one costs no result. */
    final Map<Path, Consumer<Path>> files = new LinkedHashMap<>();

    // Plain ImageJ and the shell have no services.
    @Parameter(required = false)
    private StatusService status;

    @Parameter(required = false)
    private LogService log;

    /**
     * Runs the command for SciJava.
     *
     * @throws org.limpid.restore.BadInputException if an image or an option cannot be used
     */
    @Override
    public final void run() {
        Invocation invocation = new Invocation(Tool.named(getClass().getName()), this);
        try {
            invocation.run(new ServiceHost(status, log));
            invocation.writeFiles();
        } finally {
            if (status != null) {
                // In Fiji, only a full bar goes away.
                status.showProgress(1, 1);
                status.clearStatus();
            }
        }
    }

    /** Refuses what can be refused without the images. Choices and ranges have been checked. */
    protected abstract void check();

    /** Refuses what the images' sizes and metadata rule out. It reads no pixels, and {@link #execute} refuses the same. */
    protected void checkImages() {}

    /** How to read its first image. */
    ReadOptions reading() {
        return ReadOptions.AS_STORED;
    }

    /** Sets the outputs. */
    protected abstract void execute(Host host);

    /** Whether the dialog offers {@link #previewer}. That takes a slider. */
    protected boolean hasPreview() {
        return false;
    }

    protected Previewer previewer(Host host) {
        throw new UnsupportedOperationException(getClass().getName() + " has no preview");
    }

    /** The constant that a choice stands for. Choices are text, as SciJava skips a value that it cannot convert. */
    protected static <E extends Enum<E>> E constant(Class<E> type, String choice) {
        return Enum.valueOf(type, choice.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** Reads the option tile. Without a depth, tiles are as deep as the image. */
    protected static Optional<Shape> tile(String text) {
        return Numbers.sizeUnlessAuto("tile", text)
                .map(size -> Numbers.tidy(text).matches(".*[x\u00d7].*[x\u00d7].*")
                        ? size
                        : new Shape(size.nx(), size.ny(), 1 << 15));
    }

    protected final void writeLater(Path file, OutputFiles.Content content) {
        files.put(file, path -> OutputFiles.write(path, content));
    }

    /** In the format that the name asks for. */
    protected final void writeLater(Path file, ImagePlus image) {
        files.put(file, path -> new ImageOutput(path, ZarrLayout.VERSIONS.get(0)).write(image, done -> {}));
    }

    /** Takes the report option's file, which is null if none is wanted. */
    protected static void checkReport(File file) {
        if (file != null) {
            OutputFiles.checkWritable(file.toPath(), List.of(".json"));
        }
    }

    /** Likewise. */
    protected final void writeReportLater(File file, Report report) {
        if (file != null) {
            writeLater(file.toPath(), report::writeJson);
        }
    }
}
