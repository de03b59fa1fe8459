package org.limpid.plugins.internal.batch;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.plugins.internal.page.Pictures;
import org.limpid.plugins.internal.page.Views;
import org.limpid.restore.BadInputException;

/** A small picture of an input beside its result, for the contact sheet. */
final class Thumbnail {
    private static final int SIDE = 200;
    private static final int GAP = 4;
    private static final int MOST_SLICES = 48;
    private static final int MOST_CHANNELS = 6;

    private Thumbnail() {}

    /** Does nothing if either is no image, as the result is safe by now. */
    static void write(Path input, ReadOptions reading, Path result, Path file) {
        try {
            List<BufferedImage> pair = List.of(picture(input, reading), picture(result, ReadOptions.AS_STORED));
            BufferedImage both = new BufferedImage(
                    pair.get(0).getWidth() + GAP + pair.get(1).getWidth(),
                    Math.max(pair.get(0).getHeight(), pair.get(1).getHeight()),
                    BufferedImage.TYPE_INT_ARGB);
            int left = 0;
            for (BufferedImage picture : pair) {
                int width = picture.getWidth();
                both.setRGB(
                        left,
                        0,
                        width,
                        picture.getHeight(),
                        picture.getRGB(0, 0, width, picture.getHeight(), null, 0, width),
                        0,
                        width);
                left += width + GAP;
            }
            OutputFiles.write(file, out -> out.write(Pictures.png(both)));
        } catch (BadInputException | UncheckedIOException noPicture) {
            OutputFiles.delete(file);
        }
    }

    static Optional<byte[]> read(Path file) {
        try {
            return Optional.of(Files.readAllBytes(file));
        } catch (IOException noPicture) {
            return Optional.empty();
        }
    }

    /** The middle time point, with its channels in their colours. */
    private static BufferedImage picture(Path file, ReadOptions reading) {
        Hyperstack image = new Hyperstack(ImageFiles.open(file, reading, done -> {}));
        List<Integer> channels = IntStream.range(0, Math.min(MOST_CHANNELS, image.channels()))
                .boxed()
                .toList();
        return Pictures.composite(
                channels.stream()
                        .map(c -> Views.within(image.source(c, image.frames() / 2), SIDE)
                                .projection(MOST_SLICES, (slice, z) -> {}))
                        .toList(),
                channels.stream()
                        .map(c -> channels.size() == 1 ? Color.WHITE : image.colour(c))
                        .toList());
    }
}
