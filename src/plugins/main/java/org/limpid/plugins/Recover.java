package org.limpid.plugins;

import ij.ImagePlus;
import java.io.File;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.ReadingCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.run.HyperstackRecovery;
import org.limpid.restore.Metric;
import org.limpid.restore.Recovery;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Compressed sensing under photon noise, for every channel and time point of the measurements. */
@Plugin(
        type = Command.class,
        name = "limpid.recover",
        label = "Limpid Recover Sparse Signal",
        headless = true,
        visible = false,
        description = "Recovers a sparse signal from photon counts that a known matrix has mixed (compressed sensing).")
public final class Recover extends ReadingCommand {
    @Parameter(
            label = "Measurements",
            persist = false,
            style = COLUMN,
            description =
                    "One value for each row of the matrix: a text file with a column of numbers, or an image, read row by row.")
    private Object image;

    /** An ImagePlus or a Path. No image could hold a large sparse matrix. */
    @Parameter(
            label = "Matrix",
            persist = false,
            style = MATRIX,
            autoFill = false,
            description =
                    "A Matrix Market file or an image, with a row for each measurement and a column for each unknown; or a stack with the pattern of each measurement as a slice.")
    private Object matrix;

    @Parameter(
            label = "Size of the result",
            persist = false,
            required = false,
            description =
                    "XxY or XxYxZ, with a pixel for each unknown. auto is one row, or the size of a pattern in a stack.")
    private String size = Numbers.AUTO;

    @Parameter(
            label = "Weight",
            persist = false,
            required = false,
            description =
                    "The weight of the signal's sum: a number, or auto for a thousandth of the matrix's mean column sum.")
    private String weight = Numbers.AUTO;

    @Parameter(
            label = "Background",
            persist = false,
            required = false,
            description = "Stray light and dark counts, in photons for each measurement: a number, or auto for 0.")
    private String background = Numbers.AUTO;

    @Parameter(
            label = "Gain",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "The detector's units for each photon: a number, or auto for 1.")
    private String gain = Numbers.AUTO;

    @Parameter(
            label = "Offset",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "What the detector reads in darkness: a number, or auto for 0.")
    private String offset = Numbers.AUTO;

    @Parameter(
            label = "Solver",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "vmilan", "sgp", "pam", "pkm", "aem", "vmfb", "fb", "fista", "spiral", "cg"},
            description = "auto is vmilan, the fastest as a rule. All seek the same minimum; vmfb needs a background.")
    private String solver = Numbers.AUTO;

    @Parameter(
            label = "Metric",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "identity", "sg", "mm"},
            description = "The scaling of the steps of vmilan and sgp, as in deconvolve. auto is sg.")
    private String metric = Numbers.AUTO;

    @Parameter(
            label = "Step length",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"auto", "bb", "ritz", "bb1", "abb", "fixed", "cg"},
            description =
                    "The rule for the steps of vmilan, sgp and pam, as in deconvolve. auto is ritz, or bb for pam.")
    private String steplength = Numbers.AUTO;

    @Parameter(
            label = "Iterations",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "The most iterations to run. auto is 10000.")
    private String iterations = Numbers.AUTO;

    @Parameter(
            label = "Tolerance",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "Stops once the last quarter of the iterations brought at most this share of the whole improvement. auto is 0.000001; 0 runs every iteration.")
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
            label = "Recovered signal",
            style = COLUMN,
            description =
                    "The signal, as 32-bit float. The shell writes it as TIFF, or as a column of text if the name ends in .txt, .csv or .tsv.")
    ImagePlus output;

    @Override
    protected void check() {
        Numbers.sizeUnlessAuto("size", size);
        recovery();
        checkReport(report, ".json");
    }

    @Override
    protected void execute(Host host) {
        HyperstackRecovery whole = new HyperstackRecovery(plus(image), matrix, host);
        output = whole.recover(recovery(), Numbers.sizeUnlessAuto("size", size), host);
        writeReportLater(report, whole.report());
    }

    private Recovery recovery() {
        Recovery.Builder settings = Recovery.builder()
                .solver(constant(Solver.class, solver))
                .metric(constant(Metric.class, metric))
                .stepLength(constant(StepLength.class, steplength));
        Numbers.unlessAuto("weight", weight, settings::weight);
        Numbers.unlessAuto("background", background, settings::background);
        Numbers.unlessAuto("gain", gain, settings::gain);
        Numbers.unlessAuto("offset", offset, settings::offset);
        Numbers.wholeUnlessAuto("iterations", iterations, settings::iterations);
        Numbers.unlessAuto("tolerance", tolerance, settings::tolerance);
        Numbers.wholeUnlessAuto("threads", threads, settings::threads);
        return settings.build();
    }
}
