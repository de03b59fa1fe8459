package org.limpid.internal.operator;

import java.util.Arrays;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.grid.Workers;

/**
 * A blur on a grid that is finer than the camera's. A pixel is the mean of the samples that it covers, and a slice is the middle one of
 * those that it stands for, or the later of two.
 */
public final class PooledBlur implements FieldOperator {
    private final FieldOperator fine;
    private final Shape factors;
    private final Shape range;
    private final Grid light;
    private final Sweep sweep;

    /** Takes the blur on the fine grid, and how many of its samples make a voxel. */
    public PooledBlur(FieldOperator fine, Shape factors, Workers workers) {
        this.fine = fine;
        this.factors = factors;
        range = Shape.of(axis -> fine.range().size(axis) / factors.size(axis));
        light = new Grid(fine.range());
        sweep = new Sweep(fine.range(), workers, 0);
    }

    @Override
    public Shape domain() {
        return fine.domain();
    }

    @Override
    public Shape range() {
        return range;
    }

    @Override
    public Shape field() {
        return fine.field();
    }

    @Override
    public int margin(int axis) {
        return fine.margin(axis);
    }

    @Override
    public Differences differences(double[] voxel, Shape samples) {
        return fine.differences(voxel, samples);
    }

    @Override
    public Nodes nodes() {
        return fine.nodes();
    }

    @Override
    public void apply(Grid x, Grid out) {
        fine.apply(x, light);
        int ny = light.shape().ny();
        sweep.each((r, lane) -> {
            if (isSeen(r / ny) && r % factors.ny() == 0) {
                Arrays.fill(lane.temp(0), 0);
                for (int j = 0; j < factors.ny(); j++) {
                    Rows.combine(lane.temp(0), lane.temp(0), share(), light.row(r + j));
                }
                gather(lane.temp(0), out.row(r % ny / factors.ny(), r / ny / factors.nz()), factors.nx());
            }
        });
    }

    @Override
    public void applyAdjoint(Grid y, Grid out) {
        int ny = light.shape().ny();
        sweep.each((r, lane) -> spread(
                y.row(r % ny / factors.ny(), r / ny / factors.nz()),
                isSeen(r / ny) ? share() : 0,
                light.row(r),
                factors.nx()));
        fine.applyAdjoint(light, out);
    }

    private boolean isSeen(int slice) {
        return slice % factors.nz() == factors.nz() / 2;
    }

    private float share() {
        return 1f / (factors.nx() * factors.ny());
    }

    private static void gather(float[] samples, float[] pixels, int factor) {
        Arrays.fill(pixels, 0);
        for (int i = 0; i < factor; i++) {
            for (int x = 0; x < pixels.length; x++) {
                pixels[x] += samples[factor * x + i];
            }
        }
    }

    private static void spread(float[] pixels, float share, float[] samples, int factor) {
        for (int i = 0; i < factor; i++) {
            for (int x = 0; x < pixels.length; x++) {
                samples[factor * x + i] = share * pixels[x];
            }
        }
    }
}
