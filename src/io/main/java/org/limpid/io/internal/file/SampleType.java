package org.limpid.io.internal.file;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.limpid.io.internal.imagej.Planes;
import org.limpid.restore.BadInputException;

/**
 * How a number is stored.
 *
 * @param kind u for unsigned, i for signed, and f for floating point
 */
public record SampleType(char kind, int bytes, ByteOrder order) {
    public SampleType {
        if (kind == 'c') {
            throw new BadInputException("its pixels are complex numbers. Save their magnitude");
        }
        if (!isSupported(kind, bytes)) {
            throw new BadInputException("its pixels are of the unsupported type " + kind + bytes);
        }
    }

    public static boolean isSupported(char kind, int bytes) {
        return "uif".indexOf(kind) >= 0 && (bytes == 2 || bytes == 4 || bytes == 8 || (bytes == 1 && kind != 'f'));
    }

    /** As {@link Planes#bitDepth}. */
    public int bitDepth() {
        return kind == 'u' && bytes <= 2 ? Byte.SIZE * bytes : Float.SIZE;
    }

    /** Converts samples whose first position and distance are counted in samples. */
    public void copy(byte[] data, int first, int stride, float[] out, int at, int count) {
        ByteBuffer in = ByteBuffer.wrap(data).order(order);
        if (kind == 'f' && bytes == Float.BYTES && stride == 1) {
            in.position(first * bytes).asFloatBuffer().get(out, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            out[at + i] = value(in, (first + i * stride) * bytes);
        }
    }

    private float value(ByteBuffer in, int at) {
        if (kind == 'f') {
            return bytes == 4 ? in.getFloat(at) : bytes == 8 ? (float) in.getDouble(at) : half(in.getShort(at));
        }
        long value = whole(in, at);
        if (kind == 'i' || value >= 0) {
            return (float) value;
        }
        return bytes == 8 ? (float) (value + 0x1p64) : (float) (value + (1L << (Byte.SIZE * bytes)));
    }

    /** With its sign. */
    public long whole(ByteBuffer in, int at) {
        return switch (bytes) {
            case 1 -> in.get(at);
            case 2 -> in.getShort(at);
            case 4 -> in.getInt(at);
            default -> in.getLong(at);
        };
    }

    private static float half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        float size = exponent == 0x1f
                ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
                : Math.scalb((float) (exponent == 0 ? fraction : fraction + 0x400), Math.max(exponent, 1) - 25);
        return bits < 0 ? -size : size;
    }
}
