package org.limpid.internal.imaging.layout;

import java.util.ArrayList;
import java.util.List;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.Widths;

/**
 * The specimen about a lone plane, as layers. The first is in focus. Each further one stands for two at equal distances, which the plane cannot tell
 * apart, and is thicker than the last, since light from further away is blurred in proportion.
 */
public final class Layers {
    private static final double GROWTH = 3;

    private Layers() {}

    /**
     * Takes a 3D PSF, and the thickness in its slices. Returns a PSF of sum 1 with the light of the first layer, which is as thick as the focus, at
     * its centre, and that of the others in the slices behind.
     */
    public static Grid of(Grid psf, double thickness) {
        Shape shape = psf.shape();
        double first = width(psf, 2);
        double reach = Math.min(thickness, shape.nz()) / 2;
        List<Grid> layers = new ArrayList<>();
        double near = 0;
        double far = first / 2;
        while (near < reach) {
            // A rest of less than half a layer joins the last one.
            double next = far + first * Math.pow(GROWTH, layers.size());
            far = reach - far < (next - far) / 2 ? reach : far;
            layers.add(between(psf, near, far));
            near = far;
            far = next;
        }
        int centre = layers.size() - 1;
        Grid all = Grid.of(
                new Shape(shape.nx(), shape.ny(), 2 * centre + 1),
                (x, y, z) -> z < centre ? 0 : layers.get(z - centre).get(x, y, 0));
        all.rescale(1 / all.sum(), 0);
        return all;
    }

    /**
     * How many pixels apart the layers are to a prior: the width of the focus, as the first is one such width thick. Only the prior shares smooth
     * light among them. At their true distances it would be too weak for that, and the haze would creep back as the iterations go on.
     */
    public static double spacing(Grid psf) {
        return width(psf, 0);
    }

    private static double width(Grid psf, int axis) {
        double width = Widths.of(psf, axis);
        return width > 1 ? width : 1;
    }

    /** The light from between two distances, on both sides of the focus. */
    private static Grid between(Grid psf, double near, double far) {
        Grid light = new Grid(psf.slices(0, 1).shape());
        int middle = psf.shape().nz() / 2;
        for (int z = 0; z < psf.shape().nz(); z++) {
            double share = overlap(z - middle, near, far) + overlap(middle - z, near, far);
            light = share > 0 ? light.plus(share, psf.slices(z, 1)) : light;
        }
        return light;
    }

    private static double overlap(int slice, double near, double far) {
        return Math.max(0, Math.min(far, slice + 0.5) - Math.max(near, slice - 0.5));
    }
}
