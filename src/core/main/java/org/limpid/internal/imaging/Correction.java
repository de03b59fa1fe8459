package org.limpid.internal.imaging;

import java.io.Serializable;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Source;

/** What is known to be wrong with the pixels of one volume. It is a value, and applies to any region by its place in the whole. */
public interface Correction extends Serializable {
    /** The volume as a sound camera under a steady lamp would have seen it, with NaN for the pixels that are left out. */
    Source repaired(Source volume);

    /** The factors by which the light in a region was divided for that; empty if they are all 1. */
    Optional<Grid> exposure(Region region);

    /** Puts the padding back into the result for a region, where a restoration could only extrapolate. */
    void restorePadding(Grid result, Region region);
}
