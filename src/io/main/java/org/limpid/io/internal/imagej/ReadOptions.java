package org.limpid.io.internal.imagej;

import java.io.Serializable;

/**
 * What a user may say of an image in place of its file.
 *
 * @param series counted from 1, or 0 if none was chosen
 * @param axes as for the option of that name, or empty to go by the file
 */
public record ReadOptions(int series, String axes) implements Serializable {
    public static final ReadOptions AS_STORED = new ReadOptions(0, "");

    /** Refuses axes that no image could have. */
    public ReadOptions {
        if (!axes.isEmpty()) {
            AxisOrder.parse(axes);
        }
    }

    public AxisOrder order(StoredImage stored) {
        return axes.isEmpty() ? stored.order : stored.order.renamed(AxisOrder.parse(axes));
    }
}
