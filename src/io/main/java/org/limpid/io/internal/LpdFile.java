package org.limpid.io.internal;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.limpid.internal.codec.Lpd;
import org.limpid.internal.codec.UnreadableException;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.ImageNotes;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** Reads the files of diffusion compression as ImageJ images. */
public final class LpdFile {
    private LpdFile() {}

    /**
     * Shows {@code before} the size, and then rebuilds the image.
     *
     * @throws BadInputException if the file is missing, truncated, altered, too large or of a later version
     */
    public static ImagePlus read(Path file, Consumer<Lpd.Layout> before, Monitor monitor) {
        ReadErrors.requireFile(file);
        try {
            try (InputStream in = Files.newInputStream(file)) {
                before.accept(Lpd.readHeader(in.readNBytes(Lpd.HEADER_BYTES), Files.size(file)));
            }
            Lpd contents = Lpd.read(Files.readAllBytes(file));
            ImagePlus image = rebuilt(contents, monitor)
                    .finish(file.getFileName().toString().replaceFirst("(?i)\\.lpd$", ""), new Calibration());
            ImageNotes.apply(contents.notes(), image);
            return image;
        } catch (UnreadableException | BadInputException | IOException e) {
            throw ReadErrors.refusal(file, e);
        }
    }

    private static FloatImage rebuilt(Lpd contents, Monitor monitor) {
        Lpd.Layout layout = contents.layout();
        FloatImage image = new FloatImage(layout.volume(), (int) layout.channels(), (int) layout.frames());
        try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors())) {
            int slices = layout.volume().nz();
            int[] done = {0};
            contents.rebuild(workers, () -> Progress.checkCancelled(monitor), plane -> {
                int volume = done[0] / slices;
                int channels = (int) layout.channels();
                image.setPlane(volume % channels, done[0]++ % slices, volume / channels, plane);
                monitor.progress((double) done[0] / contents.planes().size());
            });
        }
        return image;
    }
}
