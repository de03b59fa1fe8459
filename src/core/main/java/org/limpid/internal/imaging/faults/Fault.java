package org.limpid.internal.imaging.faults;

import java.io.Serializable;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Source;

/** One fault of acquisition that was found in a volume, with its repair. */
interface Fault extends Serializable {
    /** Reads a region of the volume without the fault. A pixel's value does not depend on the region that holds it. */
    Grid repaired(Source volume, Region region);

    /** What was found, and what is done about it. */
    String note();

    default Source appliedTo(Source volume) {
        return new Source(volume.shape(), region -> repaired(volume, region));
    }
}
