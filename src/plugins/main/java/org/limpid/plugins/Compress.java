package org.limpid.plugins;

import ij.ImagePlus;
import java.io.File;
import java.util.List;
import java.util.Locale;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.ReadingCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.HyperstackCompression;
import org.limpid.restore.Compression;
import org.limpid.restore.MaskSolver;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Writes an image as an .lpd file. */
@Plugin(
        type = Command.class,
        name = "limpid.compress",
        label = "Limpid Compress",
        headless = true,
        visible = false,
        description = "Stores a few pixels, from which diffusion rebuilds the rest. This is lossy: keep the original.")
public final class Compress extends ReadingCommand {
    @Parameter(
            label = "Image",
            persist = false,
            description = "The image or stack to compress. Each slice of each channel is compressed on its own.")
    private Object image;

    @Parameter(
            label = "Save as",
            persist = false,
            style = RESULT + ",save",
            description = "The file to write. Its name ends in .lpd.")
    private File output;

    @Parameter(
            label = "Share of pixels kept",
            persist = false,
            required = false,
            description = "From 0.0001 to 1. auto is 0.05, which is 5%, unless there is a weight.")
    private String density = Numbers.AUTO;

    @Parameter(
            label = "Weight",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "In place of a density: the cost of a kept pixel, against the error. 0.0036 keeps 5% of a smooth photograph, and a higher weight keeps fewer.")
    private String weight = Numbers.AUTO;

    @Parameter(
            label = "Intensity range",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "For a weight: the difference of intensities that counts as 1. auto is 255 for 8 bits, and otherwise each volume's own range.")
    private String range = Numbers.AUTO;

    @Parameter(
            label = "Solver",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "vmilan", "ipiano"},
            description = "The method that chooses the pixels. auto is vmilan, which is the faster.")
    private String solver = Numbers.AUTO;

    @Parameter(
            label = "Iterations",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "For each slice. auto is at most 1000 for a weight. For a density it is 300, or 1000 with ipiano.")
    private String iterations = Numbers.AUTO;

    @Parameter(
            label = "Tolerance",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "For a weight: stops once the last quarter of the iterations brought at most this share of the improvement. auto is 0.0001; 0 runs every iteration.")
    private String tolerance = Numbers.AUTO;

    @Parameter(label = "Threads", persist = false, required = false, style = ADVANCED, description = THREADS_HELP)
    private String threads = Numbers.AUTO;

    @Parameter(
            label = "Report",
            persist = false,
            required = false,
            style = ADVANCED + ",save",
            description = REPORT_HELP)
    private File report;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Reconstruction",
            description = "The image that decompress will rebuild from the file.")
    ImagePlus reconstructionOut;

    @Parameter(type = ItemIO.OUTPUT, label = "Mask", description = "1 at the pixels that are stored, and 0 elsewhere.")
    ImagePlus maskOut;

    @Parameter(type = ItemIO.OUTPUT, label = "Density", description = "The share of the pixels that are stored.")
    Double maskDensity;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "MSE",
            description = "The mean squared error of the reconstruction, in the image's units.")
    Double mse;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Bits per pixel",
            description = "The size of the whole file, over the pixels of all channels.")
    Double bitsPerPixel;

    @Override
    protected void check() {
        settings().build();
        OutputFiles.checkWritable(output.toPath(), List.of(".lpd"));
        checkReport(report, ".json");
    }

    @Override
    protected void execute(Host host) {
        Report record = new Report("compress", plus(image), null, null);
        Compression.Builder settings = settings();
        boolean givenRange = !Numbers.isWord(range, Numbers.AUTO);
        if (Numbers.isWord(weight, Numbers.AUTO) && (givenRange || !Numbers.isWord(tolerance, Numbers.AUTO))) {
            record.listeningTo(host).warn("range and tolerance have no effect, as there is no weight.");
        }
        if (!givenRange && stack(image).holdsBytes()) {
            settings.range(255);
        }
        HyperstackCompression.Result result =
                new HyperstackCompression(plus(image)).compress(settings.build(), record, host);
        reconstructionOut = result.reconstruction();
        maskOut = result.mask();
        maskDensity = result.density();
        mse = result.error();
        bitsPerPixel = result.bits();
        writeLater(output.toPath(), out -> out.write(result.file().array()));
        writeReportLater(report, record);
        host.note(String.format(
                Locale.ROOT,
                "This compression is lossy. %s holds %.3g%% of the pixels in %d bytes, and comes back with an error of "
                        + "%.3g (root mean square). Keep the original for measurements.",
                output.getName(),
                100 * maskDensity,
                result.file().capacity(),
                Math.sqrt(mse)));
    }

    private Compression.Builder settings() {
        Compression.Builder settings = Compression.builder().solver(constant(MaskSolver.class, solver));
        Numbers.unlessAuto("density", density, settings::density);
        Numbers.unlessAuto("weight", weight, settings::weight);
        Numbers.unlessAuto("range", range, settings::range);
        Numbers.unlessAuto("tolerance", tolerance, settings::tolerance);
        Numbers.wholeUnlessAuto("threads", threads, settings::threads);
        Numbers.wholeUnlessAuto("iterations", iterations, settings::iterations);
        return settings;
    }
}
