package org.limpid.plugins;

import ij.ImagePlus;
import java.util.Optional;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.ReadingCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.run.GivenOptics;
import org.limpid.restore.BadInputException;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Reads any supported file, for the shell to write in another format. It has no entry in the menu. */
@Plugin(
        type = Command.class,
        name = "limpid.convert",
        label = "Limpid Convert",
        headless = true,
        visible = false,
        description = "Writes an image of any supported kind as TIFF, OME-TIFF or OME-Zarr.")
public final class Convert extends ReadingCommand {
    @Parameter(
            label = "Image",
            persist = false,
            description = "A TIFF, OME-TIFF, PNG or vendor's file, an OME-Zarr folder, or a folder of numbered slices.")
    private Object image;

    @Parameter(label = "Pixel (nm)", persist = false, required = false, description = PIXEL_HELP)
    private String pixel = Numbers.AUTO;

    @Parameter(label = "Step (nm)", persist = false, required = false, description = STEP_HELP)
    private String step = Numbers.AUTO;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Converted image",
            description = "The same values. Its name's ending sets its format.")
    ImagePlus output;

    @Override
    protected void check() {
        sampling();
    }

    @Override
    protected void execute(Host host) {
        output = FloatImage.view(stack(image));
        if (!sampling().calibrate(output)) {
            throw new BadInputException("step needs pixel as well, since the image has no voxel size.");
        }
        if (sampling().has(OpticalParameter.PIXEL)
                && sampling().voxel(Optional.empty()).orElseThrow().x() < 1) {
            host.warn("pixel is in nanometres, and " + pixel + " is less than one. Was it meant in micrometres?");
        }
    }

    private GivenOptics sampling() {
        return GivenOptics.ofVoxel(pixel, step);
    }
}
