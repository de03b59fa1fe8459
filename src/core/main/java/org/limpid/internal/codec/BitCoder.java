package org.limpid.internal.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Binary arithmetic coding, with each bit's probability learnt from the bits before it in the same context. Writing and
 * reading are the same calls, so one traversal serves both.
 */
abstract class BitCoder {
    private static final long WORD = 0xFFFF_FFFFL;
    private static final int WORD_BYTES = 4;
    private static final int TOP_BYTE = 24;

    /** A context's counts are halved at this sum, so that it follows the image. */
    private static final int MEMORY = 4096;

    private final int[][] counts;
    private long low;
    private long high = WORD;

    private BitCoder(int contexts) {
        counts = new int[contexts][2];
    }

    /** Writes the bit and returns it, or ignores it and returns the one that is read. */
    final boolean code(int context, boolean bit) {
        int[] seen = counts[context];
        long middle = low + (high - low) * (2L * seen[1] + 1) / (2L * (seen[0] + seen[1]) + 2);
        boolean one = decide(bit, middle);
        low = one ? low : middle + 1;
        high = one ? middle : high;
        seen[one ? 1 : 0]++;
        if (seen[0] + seen[1] == MEMORY) {
            seen[0] /= 2;
            seen[1] /= 2;
        }
        while (low >> TOP_BYTE == high >> TOP_BYTE) {
            shift();
        }
        return one;
    }

    final void shift() {
        pass((byte) (low >> TOP_BYTE));
        low = (low << 8) & WORD;
        high = ((high << 8) & WORD) | 0xFF;
    }

    abstract boolean decide(boolean bit, long middle);

    /** Moves on by the byte that both ends of the interval share. */
    abstract void pass(byte settled);

    static final class Writer extends BitCoder {
        private byte[] bytes = new byte[256];
        private int size;

        Writer(int contexts) {
            super(contexts);
        }

        @Override
        boolean decide(boolean bit, long middle) {
            return bit;
        }

        @Override
        void pass(byte settled) {
            bytes = size < bytes.length ? bytes : Arrays.copyOf(bytes, 2 * size);
            bytes[size++] = settled;
        }

        byte[] finish() {
            for (int i = 0; i < WORD_BYTES; i++) {
                shift();
            }
            return Arrays.copyOf(bytes, size);
        }
    }

    static final class Reader extends BitCoder {
        private final ByteBuffer bytes;
        private long value;

        Reader(int contexts, ByteBuffer bytes) {
            super(contexts);
            this.bytes = bytes;
            for (int i = 0; i < WORD_BYTES; i++) {
                pass((byte) 0);
            }
        }

        @Override
        boolean decide(boolean bit, long middle) {
            return value <= middle;
        }

        @Override
        void pass(byte settled) {
            if (!bytes.hasRemaining()) {
                throw UnreadableException.damaged("a plane ends before its last pixel");
            }
            value = ((value << 8) & WORD) | Byte.toUnsignedInt(bytes.get());
        }
    }
}
