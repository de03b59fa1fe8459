package org.limpid.plugins;

import ij.IJ;
import ij.ImagePlus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.limpid.internal.grid.Grid;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;

/** A finished run of a command, with all that it told its host. */
final class Trial implements Host {
    final List<String> notes = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final List<Double> progress = new ArrayList<>();
    private final Tool tool;
    private final Invocation invocation;

    /** Takes names of options, each followed by its value. */
    Trial(String command, Object... options) {
        tool = Tool.named(command);
        Map<Option, String> texts = new HashMap<>();
        for (int i = 0; i < options.length; i += 2) {
            texts.put(find(tool.options(), options[i]), options[i + 1].toString());
        }
        invocation = tool.invocation(texts);
        for (int i = 0; i < options.length; i += 2) {
            if (options[i + 1] instanceof ImagePlus image) {
                invocation.setImage(find(tool.options(), options[i]), image);
            }
        }
        invocation.run(this);
        invocation.writeFiles();
    }

    /** A float hyperstack, whose planes are numbered with the channel fastest. */
    static ImagePlus image(int side, int channels, int slices, int frames, Grid.Formula pixels) {
        ImagePlus image = IJ.createHyperStack("image.tif", side, side, channels, slices, frames, 32);
        for (int plane = 0; plane < image.getStackSize(); plane++) {
            for (int i = 0; i < side * side; i++) {
                image.getStack().setVoxel(i % side, i / side, plane, pixels.at(i % side, i / side, plane));
            }
        }
        return image;
    }

    static Grid volume(ImagePlus image, int channel, int frame) {
        return new Hyperstack(image).finiteVolume(channel, frame, "image");
    }

    ImagePlus output(String name) {
        return invocation.image(find(tool.outputs(), name));
    }

    ImagePlus output() {
        return output("output");
    }

    Double figure(String name) {
        return invocation.figures().get(find(tool.outputs(), name));
    }

    @Override
    public void progress(double fraction) {
        progress.add(fraction);
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    private static Option find(List<Option> options, Object name) {
        return options.stream()
                .filter(option -> option.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
