package org.limpid.plugins;

import java.io.File;
import org.limpid.plugins.internal.batch.BatchFiles;
import org.limpid.plugins.internal.batch.BatchJob;
import org.limpid.plugins.internal.batch.BatchRun;
import org.limpid.plugins.internal.batch.BatchSummary;
import org.limpid.plugins.internal.batch.SharedSettings;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.LimpidCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Runs another command on each file of a folder. */
@Plugin(
        type = Command.class,
        name = "limpid.batch",
        label = "Limpid Batch",
        headless = true,
        visible = false,
        description = "Runs a command on each image in a folder. A batch that was stopped goes on where it was.")
public final class Batch extends LimpidCommand {
    @Parameter(
            label = "Command",
            persist = false,
            required = false,
            choices = {
                "deconvolve",
                "blind",
                "semiblind",
                "denoise",
                "beads",
                "recover",
                "inpaint",
                "compress",
                "decompress",
                "compare",
                "convert"
            },
            description = "What to do with each image.")
    private String command = "deconvolve";

    @Parameter(
            label = "Its options",
            persist = false,
            required = false,
            style = PASSED_ON,
            description = "The command's options as in a macro, such as psf=[psf.tif] weight=0.01.")
    private String options = "";

    @Parameter(
            label = "Tuning",
            persist = false,
            required = false,
            choices = {"each", SharedSettings.SHARED},
            attrs = {
                @Attr(name = "each", value = "the best for each file"),
                @Attr(name = SharedSettings.SHARED, value = "intensities compare")
            },
            description =
                    "Of deconvolve: each tunes every file by itself. shared chooses the camera, the PSF, the prior and the weight once for each channel, on a sample of the files, so that their intensities compare. Each keeps its own background.")
    private String tuning = "each";

    @Parameter(
            label = "Input folder",
            persist = false,
            style = FOLDER,
            description = "The folder with the images. Each series of a file is an image.")
    private File input;

    @Parameter(
            label = "Search subfolders",
            persist = false,
            required = false,
            description = "Takes the images in subfolders too, and makes the same subfolders in the output.")
    private boolean recursive;

    @Parameter(
            label = "File names",
            persist = false,
            required = false,
            description =
                    "Which files or folders to take, in either case: * stands for any letters, ? for one, and {a,b} for either. auto is those that end as the command's inputs do.")
    private String pattern = Numbers.AUTO;

    @Parameter(
            label = "Output folder",
            persist = false,
            style = FOLDER + "," + RESULT,
            description =
                    "Another folder, for the results, the summary table and a page with their pictures. It is made if it does not exist.")
    private File output;

    @Parameter(
            label = "Format",
            persist = false,
            required = false,
            choices = {"tif", "ome.tif", "ome.zarr"},
            description = "That of the resulting images.")
    private String format = "tif";

    @Parameter(
            label = "OME-Zarr version",
            persist = false,
            required = false,
            style = ADVANCED,
            choices = {"0.4", "0.5"},
            description = "The version of the OME-Zarr that is written. More programs read 0.4.")
    private String zarrVersion = "0.4";

    @Parameter(
            label = "Write reports",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "Writes the command's report beside each result, if it has one: as JSON, and as a page that the summary links to.")
    private boolean reports;

    @Parameter(
            label = "Shard",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "i/n takes every nth file from the ith on, counted from 1, so that n jobs can share a folder.")
    private String shard = "1/1";

    @Parameter(
            label = "Replace other results",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "Replaces files in the output folder that were not made from these inputs with these options. Otherwise their inputs fail.")
    private boolean overwrite;

    @Parameter(type = ItemIO.OUTPUT, label = "Processed", description = "How many files this run has processed.")
    Integer processed;

    @Parameter(type = ItemIO.OUTPUT, label = "Kept", description = "How many files an earlier run had finished.")
    Integer kept;

    @Override
    protected void check() {
        batch();
    }

    @Override
    protected void execute(Host host) {
        BatchSummary summary = batch().run(host);
        processed = (int) summary.count(BatchSummary.Status.DONE);
        kept = (int) summary.count(BatchSummary.Status.KEPT);
    }

    private BatchRun batch() {
        BatchJob job = new BatchJob(command, options, format, zarrVersion, reports);
        return new BatchRun(
                job,
                new BatchFiles(input.toPath(), pattern, recursive, shard),
                output.toPath(),
                tuning.equals(SharedSettings.SHARED),
                overwrite);
    }
}
