package org.limpid.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.limpid.internal.fourier.FftConvolution;
import org.limpid.internal.fourier.Ring;
import org.limpid.internal.fourier.Sizes;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * Convolution with an unknown margin, by a PSF that may change along z. Each of the {@link Kernels} blurs only the slices in which it has a
 * share, weighted by that. The blend is thus on the specimen's side, and a point keeps its light wherever it lies.
 */
public final class DepthBlur implements FieldOperator {
    private static final int[] ORIGIN = {0, 0, 0};

    private final Shape range;
    private final Shape taps;
    private final Workers workers;
    private final List<Layer> layers = new ArrayList<>();

    /** In place of the layers, where one PSF serves all slices. */
    private final FftConvolution even;

    /** What one kernel does: it takes the planes of the specimen from a first one on, and lights the slices from another on. */
    private static final class Layer {
        private FftConvolution engine;
        private float[] shares;
        private int firstPlane;
        private int firstSlice;
        private Grid planes;
        private Grid slices;
    }

    /** The kernels' slices are counted from the image's first. */
    public DepthBlur(Shape image, Kernels kernels, Workers workers) {
        this.workers = workers;
        range = image;
        taps = kernels.shape();
        even = kernels.count() == 1 ? new FftConvolution(kernels.typical(), rings(ring(2)), workers) : null;
        if (even == null) {
            Grid planes = new Grid(domain());
            Grid slices = new Grid(range);
            for (int k = 0; k < kernels.count(); k++) {
                addLayer(kernels, k, planes, slices);
            }
        }
    }

    /** How many times the transforms of a single PSF it takes at most, for so many slices and taps along z. */
    public static double multiple(Kernels kernels, int slices, int taps) {
        double planes = slices + taps - 1.0;
        long within = kernels.slices().stream()
                .mapToLong(first -> kernels.slices().stream()
                        .filter(slice -> slice >= first && slice < first + planes)
                        .count())
                .max()
                .orElseThrow();
        // Each plane is in two layers, and each layer has a margin of its own. The last term is for their copies.
        return kernels.count() == 1 ? 1 : Math.min(kernels.count(), 2 + (double) (within + 1) * taps / planes) + 1;
    }

    private void addLayer(Kernels kernels, int index, Grid planes, Grid slices) {
        int[] lit = IntStream.range(0, domain().nz())
                .filter(plane -> kernels.share(index, plane - margin(2)) > 0)
                .toArray();
        if (lit.length == 0) {
            return;
        }
        Layer layer = new Layer();
        layer.firstPlane = lit[0];
        layer.shares = new float[lit.length];
        for (int i = 0; i < lit.length; i++) {
            layer.shares[i] = (float) kernels.share(index, lit[i] - margin(2));
        }
        layer.firstSlice = Math.max(0, lit[0] - taps.nz() + 1);
        int outputs = Math.min(range.nz(), lit[0] + lit.length) - layer.firstSlice;
        // This tap leads from the first plane to the first slice. Those that lead from no plane to any slice are left
        // out.
        int origin = layer.firstSlice + taps.nz() - 1 - lit[0];
        int back = Math.min(origin, lit.length - 1);
        int ahead = Math.min(taps.nz() - 1 - origin, outputs - 1);
        int[] sources = new int[Sizes.atLeast(Math.max(lit.length + ahead, outputs + back), 2)];
        Arrays.setAll(sources, p -> p < lit.length ? p : Ring.NONE);
        layer.engine = new FftConvolution(
                kernels.grids().get(index).slices(origin - back, back + 1 + ahead),
                rings(new Ring(lit.length, outputs, back, sources)),
                workers);
        layer.planes = planes.slices(0, lit.length);
        layer.slices = slices.slices(0, outputs);
        layers.add(layer);
    }

    private Ring[] rings(Ring alongZ) {
        return new Ring[] {ring(0), ring(1), alongZ};
    }

    private Ring ring(int axis) {
        return Extension.UNKNOWN.ring(axis, range.size(axis), taps.size(axis), taps.size(axis) / 2);
    }

    @Override
    public Shape domain() {
        return Shape.scene(range, taps);
    }

    @Override
    public Shape range() {
        return range;
    }

    @Override
    public int margin(int axis) {
        return (taps.size(axis) - 1) / 2;
    }

    @Override
    public void apply(Grid x, Grid out) {
        apply(x, ORIGIN, out);
    }

    @Override
    public void applyAdjoint(Grid y, Grid out) {
        applyAdjoint(y, out, ORIGIN);
    }

    /** Takes the box of x that begins at a corner. */
    void apply(Grid x, int[] corner, Grid out) {
        if (even != null) {
            even.apply(x, corner, out);
            return;
        }
        out.fill(0);
        for (Layer layer : layers) {
            int ny = layer.planes.shape().ny();
            eachRow(layer.planes, r -> {
                float[] row = layer.planes.row(r);
                System.arraycopy(
                        x.row(corner[1] + r % ny, corner[2] + layer.firstPlane + r / ny),
                        corner[0],
                        row,
                        0,
                        row.length);
                Rows.scale(row, layer.shares[r / ny], row);
            });
            layer.engine.apply(layer.planes, layer.slices);
            eachRow(layer.slices, r -> Rows.add(out.row(layer.firstSlice * range.ny() + r), layer.slices.row(r)));
        }
    }

    /** Writes the box of the output that begins at a corner. */
    void applyAdjoint(Grid y, Grid out, int[] corner) {
        if (even != null) {
            even.applyAdjoint(y, out, corner);
            return;
        }
        int written = 0;
        for (Layer layer : layers) {
            layer.engine.applyAdjoint(
                    y.slices(layer.firstSlice, layer.slices.shape().nz()), layer.planes);
            int ny = layer.planes.shape().ny();
            int shared = written - layer.firstPlane;
            eachRow(layer.planes, r -> {
                float[] row = layer.planes.row(r);
                float[] target = out.row(corner[1] + r % ny, corner[2] + layer.firstPlane + r / ny);
                Rows.scale(row, layer.shares[r / ny], row);
                if (r / ny < shared) {
                    addFrom(row, target, corner[0]);
                }
                System.arraycopy(row, 0, target, corner[0], row.length);
            });
            written = layer.firstPlane + layer.shares.length;
        }
    }

    private static void addFrom(float[] row, float[] other, int first) {
        for (int x = 0; x < row.length; x++) {
            row[x] += other[first + x];
        }
    }

    private void eachRow(Grid grid, IntConsumer work) {
        workers.inChunks(
                grid.shape().rows(), (from, to) -> IntStream.range(from, to).forEach(work));
    }
}
