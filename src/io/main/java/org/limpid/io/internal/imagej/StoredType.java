package org.limpid.io.internal.imagej;

import java.nio.ByteBuffer;

/** How Limpid stores the values of an image, in little-endian order. */
public enum StoredType {
    FLOAT32(Float.BYTES),
    UINT16(Short.BYTES);

    private final int bytes;

    StoredType(int bytes) {
        this.bytes = bytes;
    }

    public static StoredType of(Hyperstack image) {
        return image.image().getBitDepth() == Short.SIZE
                        && !image.image().getCalibration().calibrated()
                ? UINT16
                : FLOAT32;
    }

    public int bytes() {
        return bytes;
    }

    /** Puts some values into a buffer, from the place of a sample on. */
    public void put(ByteBuffer buffer, int sample, float[] values, int from, int count) {
        if (this == FLOAT32) {
            buffer.asFloatBuffer().put(sample, values, from, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            buffer.putShort(bytes * (sample + i), (short) Math.round(values[from + i]));
        }
    }
}
