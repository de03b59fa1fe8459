package org.limpid.plugins;

import ij.ImagePlus;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Comparison;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.option.ReadingCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.BadInputException;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Measures how near an image is to a reference, over all its channels and time points. */
@Plugin(
        type = Command.class,
        name = "limpid.compare",
        label = "Limpid Compare",
        headless = true,
        visible = false,
        description = "Measures how near an image is to a reference: relative error, PSNR, SSIM and ISNR.")
public final class Compare extends ReadingCommand {
    @Parameter(label = "Image", persist = false, description = "The image to judge.")
    private Object image;

    @Parameter(
            label = "Reference",
            persist = false,
            autoFill = false,
            description = "The truth, of the same size and in the same units.")
    private Object reference;

    @Parameter(
            label = "Original",
            persist = false,
            required = false,
            autoFill = false,
            description = "The image before restoration. The ISNR needs it.")
    private Object original;

    @Parameter(
            label = "Peak",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "The range of values for PSNR and SSIM: a number, or auto for the reference's largest magnitude.")
    private String peak = Numbers.AUTO;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Relative error",
            description = "The norm of the difference over the norm of the reference.")
    Double relativeError;

    @Parameter(type = ItemIO.OUTPUT, label = "PSNR", description = "The peak signal-to-noise ratio, in decibels.")
    Double psnr;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "SSIM",
            description = "The mean structural similarity of the slices, in Gaussian windows of sigma 1.5.")
    Double ssim;

    @Parameter(type = ItemIO.OUTPUT, label = "ISNR", description = "The improvement over the original, in decibels.")
    Double isnr;

    @Override
    protected void check() {
        if (!Numbers.isWord(peak, Numbers.AUTO)) {
            givenPeak();
        }
    }

    @Override
    protected void execute(Host host) {

        Hyperstack truth = stack(reference);
        Hyperstack judged = like(truth, plus(image), "image");
        Hyperstack before = original == null ? null : like(truth, plus(original), "original");
        Shape shape = truth.shape();
        Memory.announce(truth, 3.0 * (double) shape.count() + 6.0 * shape.nx() * shape.ny(), 0, "the comparison", host);
        Comparison comparison = new Comparison(Numbers.isWord(peak, Numbers.AUTO) ? largest(truth) : givenPeak());
        double errorBefore = 0;
        for (int frame = 0; frame < truth.frames(); frame++) {
            for (int channel = 0; channel < truth.channels(); channel++) {
                host.advanceTo((frame + (double) channel / truth.channels()) / truth.frames());

                Grid expected = truth.finiteVolume(channel, frame, "reference");
                comparison.add(judged.finiteVolume(channel, frame, "image"), expected);
                if (before != null) {
                    errorBefore += Norms.squaredDistance(before.finiteVolume(channel, frame, "original"), expected);
                }
            }
        }
        relativeError = comparison.relativeError();
        psnr = comparison.psnr();
        ssim = comparison.ssim();
        isnr = before == null ? null : comparison.isnr(errorBefore);
    }

    private double givenPeak() {
        double value = Numbers.real("peak", peak, "auto or a number");
        if (!(value > 0 && Double.isFinite(value))) {
            throw new BadInputException("peak must be a finite number above 0, not " + peak + ".");
        }
        return value;
    }

    private static double largest(Hyperstack truth) {
        double largest = 0;
        for (int frame = 0; frame < truth.frames(); frame++) {
            for (int channel = 0; channel < truth.channels(); channel++) {
                Grid volume = truth.finiteVolume(channel, frame, "reference");
                largest = Math.max(largest, Math.max(volume.max(), -volume.min()));
            }
        }
        if (largest == 0) {
            throw new BadInputException("The reference is zero everywhere, so no error can be relative to it.");
        }
        return largest;
    }

    private static Hyperstack like(Hyperstack truth, ImagePlus other, String role) {
        Hyperstack stack = new Hyperstack(other);
        if (!stack.describe().equals(truth.describe())) {
            throw new BadInputException("The " + role + " is " + stack.describe() + ", but the reference is "
                    + truth.describe() + ". They must have the same size and axes.");
        }
        return stack;
    }
}
