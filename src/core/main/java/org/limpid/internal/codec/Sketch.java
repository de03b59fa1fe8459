package org.limpid.internal.codec;

import java.nio.ByteBuffer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/**
 * What is stored of one plane: a few pixels, each with the grey value low + step * level.
 *
 * @param levels whole numbers at the pixels that are kept, and NaN at the others
 * @param low the least value of the plane, and {@code high} the largest; what is rebuilt is clipped to them
 */
public record Sketch(Grid levels, float low, float high, float step) {
    /** The largest size of a level. A float holds it exactly. */
    public static final int MOST_LEVEL = 1 << 22;

    private static final int SCALE_BYTES = 3 * Float.BYTES;

    public byte[] encode() {
        BitCoder.Writer coder = new BitCoder.Writer(LevelCode.CONTEXTS);
        new LevelCode(levels, coder).run();
        byte[] code = coder.finish();
        return ByteBuffer.allocate(SCALE_BYTES + code.length)
                .putFloat(low)
                .putFloat(high)
                .putFloat(step)
                .put(code)
                .array();
    }

    /** Throws {@link UnreadableException} unless the bytes are exactly one plane of this shape. */
    public static Sketch decode(ByteBuffer block, Shape plane) {
        ByteBuffer bytes = block.duplicate();
        if (bytes.remaining() < SCALE_BYTES) {
            throw UnreadableException.damaged("a plane has no scale");
        }
        float low = bytes.getFloat();
        float high = bytes.getFloat();
        float step = bytes.getFloat();
        if (!(Float.isFinite(low) && Float.isFinite(high) && Float.isFinite(step) && low <= high && step > 0)) {
            throw UnreadableException.damaged("a plane runs from " + low + " to " + high + " in steps of " + step);
        }
        Sketch sketch = new Sketch(new Grid(plane), low, high, step);
        new LevelCode(sketch.levels, new BitCoder.Reader(LevelCode.CONTEXTS, bytes)).run();
        if (bytes.hasRemaining() || sketch.kept() == 0) {
            throw UnreadableException.damaged("a plane's code does not fit its size of " + plane);
        }
        return sketch;
    }

    /** How many pixels are stored. */
    public long kept() {
        return levels.countFrom(Float.NEGATIVE_INFINITY);
    }

    /** The grey value for a level, which need not be whole. */
    public double value(double level) {
        return Math.max(low, Math.min(high, low + step * level));
    }
}
