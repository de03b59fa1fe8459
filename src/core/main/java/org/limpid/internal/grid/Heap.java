package org.limpid.internal.grid;

/** Java's memory, as far as a run can count on it. */
public final class Heap {
    /** For the headers of rows and for the garbage collector. */
    private static final double SLACK = 1.15;

    private Heap() {}

    /** The bytes of heap in which so many floats can be worked on. */
    public static long bytes(double floats) {
        return (long) (SLACK * Float.BYTES * floats);
    }

    /**
     * The bytes that are free. Garbage is collected first, unless the wanted bytes are free as it is. The answer comes in
     * coarse steps, so that runs in one heap get the same.
     */
    public static long free(long wanted) {
        Runtime java = Runtime.getRuntime();
        if (unused() - java.maxMemory() / 32 < wanted) {
            System.gc();
        }
        long step = java.maxMemory() / 32;
        return java.maxMemory() - (java.maxMemory() - unused() + step - 1) / step * step;
    }

    private static long unused() {
        Runtime java = Runtime.getRuntime();
        return java.maxMemory() - java.totalMemory() + java.freeMemory();
    }

    /** Such as "12 MB", rounded up. */
    public static String text(long bytes) {
        return ((bytes + (1 << 20) - 1) >> 20) + " MB";
    }
}
