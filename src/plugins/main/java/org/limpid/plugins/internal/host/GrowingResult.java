package org.limpid.plugins.internal.host;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;

/** A result in the making, which knows how much of it is finished. */
public final class GrowingResult {
    private final Hyperstack image;
    private final FloatImage pixels;

    /** The voxels that are done, by channel and time point. */
    private final long[][] done;

    /** A cancelled run that had finished some of its volumes or tiles. The rest of the image is black. */
    public static final class Unfinished extends CancellationException {
        private static final long serialVersionUID = 1;

        private final transient ImagePlus image;

        private Unfinished(ImagePlus image, String finished) {
            super(finished);
            this.image = image;
        }

        public ImagePlus image() {
            return image;
        }
    }

    /** Takes the image that the result is like, and the empty result. */
    public GrowingResult(Hyperstack image, FloatImage pixels) {
        this.image = image;
        this.pixels = pixels;
        done = new long[image.channels()][image.frames()];
    }

    public FloatImage pixels() {
        return pixels;
    }

    public void set(int channel, int frame, Region region, Grid values) {
        pixels.set(channel, frame, region, values);
        done[channel][frame] += region.size().count();
    }

    public ImagePlus finish(String title, String info) {
        return pixels.finishLike(title, image, info);
    }

    /** What to throw for a cancelled run: one that holds what is finished, if there is any and the host can offer it. Otherwise the result is discarded. */
    public CancellationException cancelled(CancellationException cause, Host host) {
        List<String> finished = IntStream.range(0, done.length)
                .mapToObj(this::finished)
                .filter(words -> !words.isEmpty())
                .toList();
        if (finished.isEmpty() || !host.offersUnfinished()) {
            pixels.discard();
            return cause;
        }
        pixels.fillRest();
        String words = String.join("; ", finished);
        return new Unfinished(finish(image.titleWith("unfinished"), "Limpid_finished = " + words + "\n"), words);
    }

    /** Such as "channel 2: 3 of 10 time points". */
    private String finished(int channel) {
        long volume = image.shape().count();
        long voxels = Arrays.stream(done[channel]).sum();
        long whole =
                Arrays.stream(done[channel]).filter(count -> count == volume).count();
        String name = "channel " + (channel + 1);
        if (voxels == 0 || whole == image.frames()) {
            return voxels == 0 ? "" : name;
        }
        return name + ": "
                + (whole > 0
                        ? whole + " of " + image.frames() + " time points"
                        : 100 * voxels / volume + "% of " + (image.frames() > 1 ? "a time point" : "its tiles"));
    }
}
