package org.limpid.plugins;

import ij.ImagePlus;
import java.io.File;
import org.limpid.io.internal.LpdFile;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.option.LimpidCommand;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Opens an .lpd file. */
@Plugin(
        type = Command.class,
        name = "limpid.decompress",
        label = "Limpid Decompress",
        headless = true,
        visible = false,
        description = "Rebuilds the image of an .lpd file, which is an approximation of the original.")
public final class Decompress extends LimpidCommand {
    @Parameter(
            label = "Compressed file",
            persist = false,
            style = OPEN,
            description = "An .lpd file that Limpid Compress has written.")
    private File input;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Rebuilt image",
            description = "The image as 32-bit float, in the units and with the calibration of the original.")
    ImagePlus output;

    @Override
    protected void check() {
        // The file is its only option.
    }

    @Override
    protected void execute(Host host) {
        output = LpdFile.read(
                input.toPath(),
                layout -> Memory.announce(
                        (double) layout.width()
                                * (double) layout.height()
                                * (12.0 + (double) layout.slices() * layout.volumes()),
                        "rebuilding " + layout,
                        host),
                host);
    }
}
