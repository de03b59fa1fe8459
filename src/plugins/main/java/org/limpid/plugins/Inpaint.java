package org.limpid.plugins;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Images;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.option.ReadingCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.Defects;
import org.limpid.plugins.internal.run.Volumes;
import org.limpid.restore.Inpainting;
import org.limpid.restore.Restoration;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Fills the defects of every channel and time point of an image. */
@Plugin(
        type = Command.class,
        name = "limpid.inpaint",
        label = "Limpid Inpaint",
        headless = true,
        visible = false,
        description = "Fills hot pixels, dropped lines and other defects smoothly from the pixels around them.")
public final class Inpaint extends ReadingCommand {
    @Parameter(
            label = "Image",
            persist = false,
            description =
                    "The image or stack to mend. Its NaN pixels are always filled, and so is its selection if there is no mask.")
    private Object image;

    @Parameter(
            label = "Mask (or the selection)",
            persist = false,
            required = false,
            autoFill = false,
            description = "An image that marks the defects, of the size of the image or of one slice.")
    private Object mask;

    @Parameter(
            label = "Fill where the mask is",
            persist = false,
            required = false,
            choices = {"auto", Defects.ZERO, Defects.NONZERO},
            description = "Which pixels of the mask are the defects. auto takes the kind of which there are fewer.")
    private String fill = Numbers.AUTO;

    @Parameter(label = "Threads", persist = false, required = false, style = ADVANCED, description = THREADS_HELP)
    private String threads = Numbers.AUTO;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Filled image",
            description = "The image as 32-bit float, with all other pixels unchanged.")
    ImagePlus output;

    @Override
    protected void check() {
        settings();
    }

    @Override
    protected void execute(Host host) {
        Hyperstack source = stack(image);
        Report record = new Report("inpaint", plus(image), null, plus(mask));
        Memory.announce(source, 14.0 * (double) source.shape().count(), 1, "inpainting", host);
        Optional<Defects.Marks> marks = marks(source, record, host);
        Inpainting.Builder settings = settings();
        source.voxel().ifPresent(voxel -> settings.voxelSize(voxel.x(), voxel.y(), voxel.depthOrWidth()));
        List<String> filled = new ArrayList<>();
        output = Volumes.each(source, "filled", record, host, (c, t, monitor) -> {
            marks.ifPresent(given -> settings.mask(Images.toImage(given.sound(c, t))));
            Restoration result = settings.build().inpaint(source.volume(c, t), monitor);
            filled.addAll(result.notes());
            return result;
        });
        if (filled.isEmpty()) {
            host.warn(
                    "There is nothing to fill, so the image is unchanged. Mark the defects by a selection, by a mask, "
                            + "or as NaN.");
        }
    }

    private Optional<Defects.Marks> marks(Hyperstack source, Report record, Host host) {
        if (mask == null) {
            if (!Numbers.isWord(fill, Numbers.AUTO)) {
                host.warn("fill has no effect, as there is no mask.");
            }
            return Optional.ofNullable(plus(image).getRoi()).map(selection -> Defects.ofSelection(source, selection));
        }
        Hyperstack marked = stack(mask);
        marked.requireFit(source.channels(), source.frames(), "mask");
        if (plus(image).getRoi() != null) {
            host.note("The selection is ignored, as there is a mask.");
        }
        return Optional.of(Defects.ofMask(marked, fill, record, host));
    }

    private Inpainting.Builder settings() {
        Inpainting.Builder settings = Inpainting.builder();
        Numbers.wholeUnlessAuto("threads", threads, settings::threads);
        return settings;
    }
}
