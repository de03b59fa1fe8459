package org.limpid.io.internal;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileInfo;
import ij.io.TiffEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.restore.Monitor;

/** What a reader said. */
final class Heard implements Monitor {
    final List<String> remarks = new ArrayList<>();

    Hyperstack open(Path file) {
        return open(file, 0, "");
    }

    Hyperstack open(Path file, int series, String axes) {
        return new Hyperstack(ImageFiles.open(file, new ReadOptions(series, axes), this));
    }

    static float at(Hyperstack image, int channel, int slice, int frame) {
        return image.volume(channel, frame).getAt(0, 0, slice).get();
    }

    /** Writes pages of 2x2 bytes, whose first pixels count up from a number. */
    static Path pages(Path file, int first, int count, String description) {
        ImagePlus pages = IJ.createImage("a", 2, 2, count, 8);
        for (int page = 0; page < count; page++) {
            pages.getStack().setVoxel(0, 0, page, first + page);
        }
        FileInfo info = pages.getFileInfo();
        info.description = description;
        OutputFiles.write(file, new TiffEncoder(info)::write);
        return file;
    }

    @Override
    public void progress(double fraction) {}

    @Override
    public void warn(String warning) {
        remarks.add("Warning: " + warning);
    }

    @Override
    public void note(String note) {
        remarks.add(note);
    }

    static double sum(Hyperstack image) {
        return IntStream.range(0, image.channels() * image.frames())
                .mapToDouble(volume -> image.finiteVolume(volume % image.channels(), volume / image.channels(), "image")
                        .sum())
                .sum();
    }
}
