package org.limpid.plugins.internal.option;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.io.internal.zarr.ZarrLayout;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.ServiceHost;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.report.ReportPage;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.plugins.internal.run.HyperstackDeconvolution;
import org.limpid.plugins.internal.run.PerChannel;
import org.scijava.ItemIO;
import org.scijava.app.StatusService;
import org.scijava.command.Command;
import org.scijava.convert.ConvertService;
import org.scijava.log.LogService;
import org.scijava.plugin.Parameter;

/** What all commands share. Each is listed in {@link Tool} and in plugins.config, and has no menu path. It is not visible, or Fiji's search would list it a second time. */
public abstract class LimpidCommand implements Command {
    /** The style of an option that the dialog keeps in its advanced section. */
    protected static final String ADVANCED = "advanced";

    // The styles of advanced options by the group that the dialog shows them in.
    protected static final String SPECIMEN = ADVANCED + ",group:Specimen";
    protected static final String MICROSCOPE = ADVANCED + ",group:Microscope";
    protected static final String GEOMETRY = ADVANCED + ",group:Geometry";
    protected static final String CAMERA = ADVANCED + ",group:Camera";
    protected static final String MODEL = ADVANCED + ",group:Model";
    protected static final String SOLVER = ADVANCED + ",group:Solver";

    /** The style, after any other, of an option that takes one value for all channels or one for each. */
    protected static final String EACH = ",each-channel";

    /** The style of a report that may be a page. */
    protected static final String PAGE = ADVANCED + ",save,page";

    /** The style of the file of settings, which the dialog loads by a button. */
    protected static final String SETTINGS = "settings";

    /** The style of the factor that the dialog shows as a slider. A preview, if there is one, follows it. */
    protected static final String SLIDER = "slider";

    /** The style of an image whose file may also be a column of text. */
    protected static final String COLUMN = "column";

    /** The style of an image whose file may also be a sparse matrix, which the command reads itself. */
    protected static final String MATRIX = "matrix";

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
    protected static final String PAGE_HELP =
            "A file for the record of the run. One that ends in .html is a page with pictures, the verdict, the resolution and a methods paragraph; .json is for programs. Either can be given as settings.";
    protected static final String SETTINGS_HELP =
            "A file of saved settings, or the report of a run to repeat. Options that are given beside it win.";
    protected static final String CHANNELS_HELP =
            "all, or the channels to work on, counted from 1, such as 1 3. The others pass through unchanged.";

    protected static final String PIXEL_HELP =
            "The width of a pixel in the specimen, in nanometres. auto takes it from the calibration.";
    protected static final String STEP_HELP =
            "The distance between slices, in nanometres. auto takes it from the calibration.";
    protected static final String RESTORED_HELP = "The restored image, in the units of the input.";
    protected static final String TOLERANCE_HELP =
            "Stops once the last quarter of the iterations brought at most this share of the whole improvement. auto is 0.0001, but deconvolve takes 0.00003 above 8 million voxels; 0 runs every iteration.";
    protected static final String TILE_HELP =
            "The size of the tiles in which the image is restored, as XxYxZ, or XxY for the whole depth. auto uses tiles only if memory is short, and then the largest that fit.";

    /** The files to write once the images are safe, so that a failure to write one costs no result. Each takes whether it may replace, and returns where it is. */
    final Map<Path, Function<Boolean, Path>> files = new LinkedHashMap<>();

    /** The values of the options that were given a list. Each of their fields holds the first. */
    final Map<Option, List<Object>> lists = new LinkedHashMap<>();

    /** The record of the run, once it has begun, if the command keeps one. */
    Report record;

    /** The options as they were given, by their names in the shell. */
    Map<String, String> given = Map.of();

    /** What else the record is to say of the run. */
    final Map<String, String> facts = new LinkedHashMap<>();

    /** A command that yields no image does not offer it. */
    @Parameter(
            label = "Type of the result",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"float", "16-bit"},
            description =
                    "How the result is stored. 16-bit takes half the room. Values beyond its range are scaled by one power of two, which the image's info records; negative ones become 0, with a warning.")
    String type = "float";

    /** Only for scripts. */
    @Parameter(
            type = ItemIO.OUTPUT,
            label = "ImgLib2 image",
            description = "The main result as an ImgLib2 image like the one that was given, if any was.")
    Object img;

    // Plain ImageJ and the shell have no services.
    @Parameter(required = false)
    private ConvertService converters;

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
        try {
            new ScriptRun(this, Optional.ofNullable(converters), new ServiceHost(status, log)).run();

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

    /** Whether it has a {@link #tunable}, from which come a preview and the shared settings of a batch. */
    protected boolean isTunable() {
        return false;
    }

    /** The deconvolution that it would run. */
    protected HyperstackDeconvolution tunable(Host host) {
        throw new UnsupportedOperationException(getClass().getName() + " has no deconvolution to tune");
    }

    /** This command as it is for each of some channels, with one entry in the place of each list. */
    protected final <C extends LimpidCommand> PerChannel<C> each(Class<C> as, Channels channels) {
        return PerChannel.of(
                channels,
                channel -> as.cast(resolved((option, length) -> channels.entry(channel, length, option.name()))));
    }

    /** A copy that takes from each list the entry at an index, given the list's option and its length. */
    final LimpidCommand resolved(ToIntBiFunction<Option, Integer> entry) {
        Tool tool = Tool.named(getClass().getName());
        LimpidCommand copy = tool.newCommand();
        tool.options().forEach(option -> option.set(copy, option.get(this)));
        lists.forEach((option, values) -> option.set(copy, values.get(entry.applyAsInt(option, values.size()))));
        return copy;
    }

    /** The length of the longest list, or 1. */
    protected final int longestList() {
        return lists.values().stream().mapToInt(List::size).max().orElse(1);
    }

    /**
     * The image of an option, or null. Its field is an Object, since SciJava drops a value that it cannot convert to the field's type, and then takes
     * the active image. It holds an ImagePlus by the time that the command runs.
     */
    protected static ImagePlus plus(Object option) {
        return (ImagePlus) option;
    }

    protected static Hyperstack stack(Object option) {
        return new Hyperstack(plus(option));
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
        files.put(file, replace -> OutputFiles.write(file, replace, content));
    }

    /** In the format that the name asks for. */
    protected final void writeLater(Path file, ImagePlus image) {
        files.put(file, replace -> new ImageOutput(file, ZarrLayout.VERSIONS.get(0)).write(image, replace, done -> {}));
    }

    /** Takes the report option's file, which is null if none is wanted, and the endings that it may have. */
    protected static void checkReport(File file, String... endings) {
        if (file != null) {
            OutputFiles.checkWritable(file.toPath(), List.of(endings));
        }
    }

    /** Begins the record of a restoring command, which is written to the file, unless that is null, once the images are safe. */
    protected final Report begin(Report report, Hyperstack image, Optional<VoxelSize> voxel, File file) {
        record = report;
        report.describeRun(image, voxel, given, file != null && ReportPage.isNamedAsPage(file.toPath()));
        facts.forEach(report::describe);
        writeReportLater(file, report);
        return report;
    }

    /** The file may be null. */
    protected final void writeReportLater(File file, Report report) {
        if (file != null) {
            writeLater(
                    file.toPath(),
                    ReportPage.isNamedAsPage(file.toPath()) ? new ReportPage(report)::write : report::writeJson);
        }
    }
}
