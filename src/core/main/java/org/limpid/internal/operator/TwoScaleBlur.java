package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * A blur with an unknown margin, for a PSF that reaches far: core * x + U (haze * (D P x)). The core sees a box little larger than
 * the image. P interpolates between {@linkplain Nodes#graded graded nodes}, D takes the result to a coarse grid, and U brings the
 * haze back. D P is one matrix for each axis, so the specimen between the nodes is never held.
 */
public final class TwoScaleBlur implements FieldOperator {
    private final Shape range;
    private final Nodes nodes;
    private final Workers workers;

    private final DepthBlur core;
    private final int[] coreCorner = new int[Shape.AXES];
    private final Shape coreBox;

    private final DepthBlur haze;
    private final PlaneMap down;
    private final PlaneMap downAdjoint;
    private final Banded deepen;
    private final Banded deepenAdjoint;
    private final PlaneMap up;
    private final PlaneMap upAdjoint;

    /** On the coarse grid: the planes of the nodes, those of every slice, and those of the image. */
    private final Grid planes;

    private final Grid scene;
    private final Grid light;

    public TwoScaleBlur(Shape image, SplitPsf psf, Workers workers) {
        this.workers = workers;
        range = image;
        nodes = psf.nodes(image);
        core = new DepthBlur(image, psf.core(), workers);
        coreBox = Shape.scene(image, psf.core().shape());
        Arrays.setAll(
                coreCorner, axis -> nodes.margin(axis) - psf.core().shape().size(axis) / 2);

        light = new Grid(coarse(image));
        scene = new Grid(Shape.scene(light.shape(), psf.haze().shape()));
        planes = new Grid(
                new Shape(scene.shape().nx(), scene.shape().ny(), nodes.shape().nz()));
        haze = new DepthBlur(light.shape(), psf.haze(), workers);
        down = new PlaneMap(down(0, psf), down(1, psf), workers);
        downAdjoint = down.transposed();
        deepen = nodes.toPixels(2);
        deepenAdjoint = deepen.transposed();
        up = new PlaneMap(up(0), up(1), workers);
        upAdjoint = up.transposed();
    }

    /** The coarse nodes whose splines reach an image. The second lies on its first pixel. */
    static Shape coarse(Shape image) {
        return Shape.of(axis -> axis == 2
                ? image.nz()
                : (image.size(axis) - 2 + SplitPsf.ORDER * SplitPsf.FACTOR / 2) / SplitPsf.FACTOR + 2);
    }

    private Banded down(int axis, SplitPsf psf) {
        Banded pixels = nodes.toPixels(axis);
        int firstPixel = -psf.whole().size(axis) / 2;
        int firstNode = -1 - psf.haze().shape().size(axis) / 2;
        return new Banded(
                        scene.shape().size(axis),
                        pixels.rows(),
                        (node, pixel) -> SplitPsf.spline(firstPixel + pixel - SplitPsf.FACTOR * (firstNode + node)))
                .times(pixels);
    }

    private Banded up(int axis) {
        return new Banded(
                range.size(axis),
                light.shape().size(axis),
                (pixel, node) -> SplitPsf.spline(pixel - SplitPsf.FACTOR * (node - 1)));
    }

    @Override
    public Shape domain() {
        return nodes.shape();
    }

    @Override
    public Shape range() {
        return range;
    }

    @Override
    public int margin(int axis) {
        return nodes.margin(axis);
    }

    @Override
    public Nodes nodes() {
        return nodes;
    }

    @Override
    public void apply(Grid x, Grid out) {
        down.apply(x, planes);
        PlaneMap.acrossPlanes(deepen, planes, scene, workers);
        haze.apply(scene, light);
        core.apply(x, coreCorner, out);
        up.add(light, out);
    }

    @Override
    public void applyAdjoint(Grid y, Grid out) {
        upAdjoint.apply(y, light);
        haze.applyAdjoint(light, scene);
        PlaneMap.acrossPlanes(deepenAdjoint, scene, planes, workers);
        workers.inChunks(out.shape().rows(), (from, to) -> clearAroundCore(out, from, to));
        core.applyAdjoint(y, out, coreCorner);
        downAdjoint.add(planes, out);
    }

    private void clearAroundCore(Grid x, int from, int to) {
        for (int r = from; r < to; r++) {
            int y = r % x.shape().ny() - coreCorner[1];
            int z = r / x.shape().ny() - coreCorner[2];
            boolean inside = y >= 0 && y < coreBox.ny() && z >= 0 && z < coreBox.nz();
            Arrays.fill(x.row(r), 0, coreCorner[0], 0);
            Arrays.fill(
                    x.row(r),
                    coreCorner[0] + (inside ? coreBox.nx() : 0),
                    x.shape().nx(),
                    0);
        }
    }
}
