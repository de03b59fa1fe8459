package org.limpid.plugins;

import ij.ImagePlus;
import java.io.File;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.ReadingCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.CameraMaps;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.plugins.internal.run.HyperstackDenoising;
import org.limpid.plugins.internal.run.PerChannel;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Denoising;
import org.limpid.restore.Frame;
import org.limpid.restore.Noise;
import org.limpid.restore.Repair;
import org.limpid.restore.SparsePenalty;
import org.limpid.restore.SparseSolver;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Denoises every channel and time point of an image. */
@Plugin(
        type = Command.class,
        name = "limpid.denoise",
        label = "Limpid Denoise",
        headless = true,
        visible = false,
        description = "Removes noise, which it measures in the image. It needs no PSF, and does not sharpen.")
public final class Denoise extends ReadingCommand {
    @Parameter(
            label = "Image",
            persist = false,
            description = "The image or stack to denoise. Each channel is denoised on its own.")
    private Object image;

    @Parameter(
            label = "Smoothing",
            persist = false,
            required = false,
            min = "0.001",
            max = "1000",
            style = SLIDER + EACH,
            description = "A factor on the noise that is removed: below 1 for more detail, above 1 for less noise.")
    private double smoothing = 1;

    @Parameter(
            label = "Noise (grey levels)",
            persist = false,
            required = false,
            style = EACH,
            description =
                    "The standard deviation of Gaussian noise, in grey levels: a number, or auto to measure the noise, of whatever kind.")
    private String noiseSigma = Numbers.AUTO;

    @Parameter(
            label = "Neighbours in time",
            persist = false,
            required = false,
            min = "0",
            max = "16",
            style = EACH,
            description =
                    "For a time-lapse: how many time points to each side help a frame. Motion is allowed for, and what shows in one frame only stays there.")
    private int neighbours;

    @Parameter(label = "Channels", persist = false, required = false, description = CHANNELS_HELP)
    private String channels = Channels.ALL;

    @Parameter(label = "Settings", persist = false, required = false, style = SETTINGS, description = SETTINGS_HELP)
    File settings;

    @Parameter(
            label = "Structures (frame)",
            persist = false,
            required = false,
            style = MODEL + EACH,
            attrs = {
                @Attr(name = Numbers.AUTO),
                @Attr(name = "learned", value = "fluorescence"),
                @Attr(name = "haar", value = "spots, edges"),
                @Attr(name = "wavelet", value = "smooth"),
                @Attr(name = "dct", value = "textures"),
                @Attr(name = "contourlet", value = "curves"),
                @Attr(name = "orthogonal", value = "fastest"),
                @Attr(name = "haar+dct")
            },
            description =
                    "What the image is made of: learned (a network for fluorescent specimens), haar (spots and edges), wavelet (smooth structures), dct (textures), contourlet (curves), orthogonal (the fastest), or a union such as haar+dct. auto tries them on the image.")
    private String frame = Numbers.AUTO;

    @Parameter(
            label = "Noise",
            persist = false,
            required = false,
            style = MODEL + EACH,
            choices = {"auto", "gaussian", "poisson", "mixed"},
            description =
                    "gaussian is the same everywhere. poisson and mixed both mean photon noise, with any offset and read noise. auto goes by the noise in the image.")
    private String noise = Numbers.AUTO;

    @Parameter(
            label = "Sparse fit alone",
            persist = false,
            required = false,
            style = MODEL,
            description =
                    "Returns the sparse fit to the image, as in the paper. Otherwise the fit only adds what a first estimate has missed, which is more accurate.")
    private boolean pure;

    @Parameter(
            label = "Penalty",
            persist = false,
            required = false,
            style = MODEL + EACH,
            choices = {"smoothed", "l1", "l2"},
            description =
                    "What a coefficient costs: its size (l1), the same rounded off near zero, or its square (l2).")
    private String penalty = "smoothed";

    @Parameter(
            label = "Solver",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            choices = {"auto", "pcd", "ssf", "ssf-ls", "sesop", "pre-sesop", "pcd-sesop", "ssf-sesop"},
            description = "The method of the sparse fit. auto is pcd-sesop, the fastest as a rule.")
    private String solver = Numbers.AUTO;

    @Parameter(
            label = "Steps remembered",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description = "How many past steps a sesop solver combines: 0 to 16, or auto for 1.")
    private String history = Numbers.AUTO;

    @Parameter(
            label = "Iterations",
            persist = false,
            required = false,
            style = SOLVER + EACH,
            description =
                    "Of the sparse fit. auto is 3, or 5 for the fit alone; the result settles long before the objective.")
    private String iterations = Numbers.AUTO;

    @Parameter(
            label = "Repair faults",
            persist = false,
            required = false,
            style = CAMERA + EACH,
            choices = {"auto", "none"},
            description = REPAIR_HELP)
    private String repair = Numbers.AUTO;

    @Parameter(
            label = "Flat field",
            persist = false,
            required = false,
            autoFill = false,
            style = CAMERA + EACH,
            description = FLAT_HELP)
    private Object flat;

    @Parameter(
            label = "Dark frame",
            persist = false,
            required = false,
            autoFill = false,
            style = CAMERA + EACH,
            description = DARK_HELP)
    private Object dark;

    @Parameter(
            label = "Dark variance",
            persist = false,
            required = false,
            autoFill = false,
            style = CAMERA + EACH,
            description = DARK_VARIANCE_HELP)
    private Object darkVariance;

    @Parameter(label = "Tile", persist = false, required = false, style = SOLVER, description = TILE_HELP)
    private String tile = Numbers.AUTO;

    @Parameter(label = "Threads", persist = false, required = false, style = SOLVER, description = THREADS_HELP)
    private String threads = Numbers.AUTO;

    @Parameter(label = "Report", persist = false, required = false, style = PAGE, description = PAGE_HELP)
    private File report;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Denoised image",
            description = "The denoised image, in the units of the input.")
    ImagePlus output;

    @Override
    protected void check() {
        denoising();
        tile(tile);
        Channels.parse(channels);
        checkReport(report, ".json", ".html");
    }

    @Override
    protected void checkImages() {
        each();
    }

    @Override
    protected void execute(Host host) {
        Report record = new Report("denoise", plus(image), null, null);
        PerChannel<CameraMaps> maps = each().map(own -> new CameraMaps(
                plus(image),
                plus(own.flat),
                plus(own.dark),
                plus(own.darkVariance),
                constant(Repair.class, own.repair)));
        CameraMaps.describe(maps, record);
        begin(record, stack(image), stack(image).voxel(), report);
        output = new HyperstackDenoising(plus(image), each().map(Denoise::denoising), maps)
                .denoise(tile(tile), record, host);
    }

    private PerChannel<Denoise> each() {
        return each(Denoise.class, Channels.of(channels, stack(image).channels()));
    }

    private Denoising denoising() {
        Denoising.Builder chosen = Denoising.builder()
                .smoothing(smoothing)
                .frame(frames())
                .noise(constant(Noise.class, noise))
                .pure(pure)
                .neighbours(neighbours)
                .repair(constant(Repair.class, repair))
                .penalty(constant(SparsePenalty.class, penalty))
                .solver(constant(SparseSolver.class, solver));
        Numbers.unlessAuto("noise-sigma", noiseSigma, chosen::noiseSigma);
        Numbers.wholeUnlessAuto("history", history, chosen::history);
        Numbers.wholeUnlessAuto("iterations", iterations, chosen::iterations);
        Numbers.wholeUnlessAuto("threads", threads, chosen::threads);
        return chosen.build();
    }

    private Frame[] frames() {
        if (Numbers.isWord(frame, Numbers.AUTO)) {
            return new Frame[0];
        }
        return Arrays.stream(frame.split("[+,]", -1))
                .map(word -> Arrays.stream(Frame.values())
                        .filter(known -> known.toString().equalsIgnoreCase(word.strip()))
                        .findFirst()
                        .orElseThrow(() -> new BadInputException("frame must be auto, or one or more of "
                                + Arrays.stream(Frame.values())
                                        .map(Frame::toString)
                                        .collect(Collectors.joining(", "))
                                + " joined by +, not \"" + frame + "\".")))
                .toArray(Frame[]::new);
    }
}
