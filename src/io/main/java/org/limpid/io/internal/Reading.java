package org.limpid.io.internal;

import java.io.Serializable;

/**
 * What a user may say of an image in place of its file.
 *
 * @param series counted from 1, or 0 if none was chosen
 * @param axes as for the option of that name, or empty to go by the file
 */
public record Reading(int series, String axes) implements Serializable {
    public static final Reading AS_STORED = new Reading(0, "");

    /** Refuses axes that no image could have. */
    public Reading {
        if (!axes.isEmpty()) {
            AxisOrder.parse(axes);
        }
    }

    AxisOrder order(Stored stored) {
        return axes.isEmpty() ? stored.order : stored.order.renamed(AxisOrder.parse(axes));
    }
}
