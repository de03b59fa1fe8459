package org.limpid.internal.operator;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** An operator that images a scene. Its domain is the field of view, with any margin that sends light into it. */
public interface FieldOperator extends LinearOperator {
    /** How many unknowns lie before the field of view along an axis. */
    int margin(int axis);

    /** The unknowns in the field of view. */
    default Shape field() {
        return range();
    }

    /** Those between the unknowns, of which so many make a voxel with these sides. */
    default Differences differences(double[] voxel, Shape factors) {
        return new Differences(domain(), voxel, factors, 0, new int[domain().nz()]);
    }

    default Nodes nodes() {
        return Nodes.even(this);
    }

    /** A copy of the part of x that lies in the field of view. */
    default Grid fieldOfView(Grid x) {
        return x.crop(new int[] {margin(0), margin(1), margin(2)}, field());
    }

    /** A grid of the domain's size, with y in the field of view and zeros around it. */
    default Grid withMargin(Grid y) {
        Grid x = new Grid(domain());
        int ny = range().ny();
        for (int r = 0; r < range().rows(); r++) {
            System.arraycopy(y.row(r), 0, x.row(margin(1) + r % ny, margin(2) + r / ny), margin(0), range().nx());
        }
        return x;
    }
}
