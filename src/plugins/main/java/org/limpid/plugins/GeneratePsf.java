package org.limpid.plugins;

import ij.ImagePlus;
import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.internal.operator.Kernels;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.option.OpticsCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.ChannelOptics;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.plugins.internal.run.PsfImages;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Computes a PSF from the figures of a microscope. */
@Plugin(
        type = Command.class,
        name = "limpid.psf",
        label = "Limpid Generate PSF",
        headless = true,
        visible = false,
        description = "Computes a point spread function (PSF) from the optics of a microscope.")
public final class GeneratePsf extends OpticsCommand {
    @Parameter(
            label = "For the image",
            persist = false,
            required = false,
            autoFill = false,
            description =
                    "An image whose calibration and metadata give the values that are left at auto. Without one, type them in.")
    private Object like;

    @Parameter(
            label = "Size",
            persist = false,
            required = false,
            description =
                    "The size in voxels, as XxY or XxYxZ. auto holds the light that matters, and is 2D if there is no step.")
    private String size = Numbers.AUTO;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "PSF",
            description = "The PSF, with sum 1 in each channel and its focus at size / 2.")
    ImagePlus output;

    @Override
    protected void check() {
        checkOptics();
        Numbers.sizeUnlessAuto("size", size);
    }

    @Override
    protected void checkImages() {
        optics().complete(".");
    }

    @Override
    protected Optional<ChannelOptics> knownOptics() {
        return Optional.of(optics());
    }

    @Override
    protected void execute(Host host) {
        Optional<Hyperstack> image = Optional.ofNullable(plus(like)).map(Hyperstack::new);
        Optional<Shape> shape = Numbers.sizeUnlessAuto("size", size);
        Optional<Shape> field = image.map(Hyperstack::shape);
        ChannelOptics optics = optics().complete(".");
        shape.ifPresent(known -> Memory.announce(
                (2.0 + 2 * optics.channels().count()) * (double) known.count(), "a PSF of " + known, host));
        List<Grid> psfs = optics.compute(
                        channel -> List.of(shape, field),
                        (order, run) -> Kernels.of(shape.map(run::ofSize)
                                .or(() -> field.map(run::forImage))
                                .orElseGet(run::automatic)),
                        host)
                .map(Kernels::typical)
                .values();
        if (!isDeep() && shape.isEmpty() && image.isEmpty()) {
            host.note("There is no step, so the PSF is 2D.");
        }
        StringBuilder info = new StringBuilder();
        for (int channel = 0; channel < psfs.size(); channel++) {
            info.append("Limpid_psf_c" + (channel + 1) + " = "
                    + Report.macroWords(optics.of(channel).settings()) + "\n");
        }
        info.append(PsfImages.scaleInfo(optics.channels().chosen().stream()
                .map(optics::of)
                .map(WidefieldScale::standardSlices)
                .toList()));
        String title =
                image.map(stack -> stack.titleWith("psf")).orElse(optics.of(0).model() + "-psf");
        output = PsfImages.of(title, psfs, Optional.of(optics.voxel()), info.toString());
    }

    /** Without an image, the lists among the options set the number of channels. */
    private ChannelOptics optics() {
        Optional<Hyperstack> image = Optional.ofNullable(plus(like)).map(Hyperstack::new);
        return new ChannelOptics(
                givenOptics(Channels.all(image.map(Hyperstack::channels).orElse(longestList()))), image, isDeep());
    }

    private boolean isDeep() {
        return Numbers.sizeUnlessAuto("size", size)
                .or(() -> Optional.ofNullable(plus(like)).map(image -> new Hyperstack(image).shape()))
                .map(known -> known.nz() > 1)
                .orElse(givenOptics().has(OpticalParameter.STEP));
    }
}
