package org.limpid.plugins;

import ij.ImagePlus;
import java.io.File;
import java.util.Optional;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.OpticsCommand;
import org.limpid.plugins.internal.report.BeadReport;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.ReportPage;
import org.limpid.plugins.internal.run.ChannelOptics;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.plugins.internal.run.GivenOptics;
import org.limpid.plugins.internal.run.HyperstackBeads;
import org.limpid.plugins.internal.run.PerChannel;
import org.limpid.restore.BadInputException;
import org.limpid.restore.MeasuredPsf;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Measures a PSF on an image of fluorescent beads. */
@Plugin(
        type = Command.class,
        name = "limpid.beads",
        label = "Limpid PSF from Beads",
        headless = true,
        visible = false,
        description = "Measures the point spread function (PSF) by averaging the single beads in a stack.")
public final class PsfFromBeads extends OpticsCommand {
    /** No fluorescent bead is smaller, in nanometres. */
    private static final double SMALLEST = 5;

    @Parameter(
            label = "Beads",
            persist = false,
            description = "A stack or an image of fluorescent beads. Each channel gives a PSF of its own.")
    private Object image;

    @Parameter(
            label = "Bead diameter (nm)",
            persist = false,
            required = false,
            min = "0",
            max = "100000",
            description = "The diameter of the beads in nanometres, whose blur is removed. 0 takes them for points.")
    private double diameter;

    @Parameter(
            label = "Size",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "The size of the PSF in voxels, as XxY or XxYxZ. auto holds the light that stands clear of the noise.")
    private String size = Numbers.AUTO;

    @Parameter(
            label = "Report",
            persist = false,
            required = false,
            style = PAGE,
            description =
                    "A file that shows which beads were taken, and their widths: a page if it ends in .html, or a table if in .csv. With the optics, the page has theory's widths too.")
    private File report;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "PSF",
            description = "The PSF, with sum 1 in each channel, no background, and its peak at size / 2.")
    ImagePlus output;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "FWHM x",
            description =
                    "The full width at half maximum along x, in nanometres; in voxels if their size is not known. It is that of the first channel; the log has all.")
    Double fwhmX;

    @Parameter(type = ItemIO.OUTPUT, label = "FWHM y", description = "The same along y.")
    Double fwhmY;

    @Parameter(type = ItemIO.OUTPUT, label = "FWHM z", description = "The same along z, for a stack.")
    Double fwhmZ;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Beads",
            description = "The number of beads averaged in the first channel.")
    Double beads;

    @Override
    protected void check() {
        checkOptics();
        checkReport(report, ".html", ".csv");
        Numbers.sizeUnlessAuto("size", size);
        if (diameter > 0 && diameter < SMALLEST) {
            throw new BadInputException(
                    "diameter is in nanometres, and no bead is as small as " + OpticalParameter.text(diameter)
                            + ". If that is in micrometres, write " + OpticalParameter.text(1000 * diameter) + ".");
        }
    }

    @Override
    protected void execute(Host host) {
        HyperstackBeads measured = new HyperstackBeads(stack(image), optics(), diameter, host);
        BeadReport found = measured.report();
        found.display(host);
        if (report != null) {
            writeLater(
                    report.toPath(), ReportPage.isNamedAsPage(report.toPath()) ? found::writePage : found::writeTable);
        }
        output = measured.image(Numbers.sizeUnlessAuto("size", size));
        MeasuredPsf first = measured.psf(0);
        fwhmX = first.fwhm(0);
        fwhmY = first.fwhm(1);
        fwhmZ = plus(image).getNSlices() > 1 ? first.fwhm(2) : null;
        beads = (double) first.beads();
    }

    @Override
    protected Optional<ChannelOptics> knownOptics() {
        return Optional.of(new ChannelOptics(
                optics(), Optional.of(stack(image)), plus(image).getNSlices() > 1));
    }

    private PerChannel<GivenOptics> optics() {
        return givenOptics(Channels.all(stack(image).channels()));
    }
}
