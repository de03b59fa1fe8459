package org.limpid.plugins.internal.host;

import org.limpid.internal.grid.Heap;
import org.limpid.io.internal.imagej.Hyperstack;

/** Tells before the work begins whether its memory will do. */
public final class Memory {
    /** Less is not worth a word. */
    private static final long NOTABLE = 100 << 20;

    /** Predictions err on the high side, so a run that is just beyond one is still tried. */
    private static final double BENEFIT = 1.1;

    private Memory() {}

    /**
     * For a command that cannot work in tiles. Takes the most floats that it holds at a time, and what for. The commands'
     * figures are peaks that were measured after garbage collection.
     */
    public static void announce(double floats, String work, Host host) {
        long bytes = Heap.bytes(floats);
        require(bytes, Heap.free(bytes), work + " cannot be done in tiles, and");
        if (bytes >= NOTABLE) {
            host.note("This needs about " + Heap.text(bytes) + " of memory.");
        }
    }

    /** The same for work on each volume in turn, with results of the image's size. */
    public static void announce(Hyperstack image, double floatsOfVolume, int results, String work, Host host) {
        announce(
                floatsOfVolume + (double) results * (double) image.bytes() / Float.BYTES,
                work + " for " + image.describe(),
                host);
    }

    public static void require(long bytes, long free, String work) {
        if ((double) bytes > BENEFIT * (double) free) {
            throw new OutOfMemoryError(
                    work + " needs about " + Heap.text(bytes) + ", and " + Heap.text(Math.max(0, free)) + " are free");
        }
    }
}
