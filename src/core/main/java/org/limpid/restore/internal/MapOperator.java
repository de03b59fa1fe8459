package org.limpid.restore.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.frame.Synthesis;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.run.Words;
import org.limpid.restore.BadInputException;
import org.limpid.restore.LinearMap;

/** A caller's map on the first corner of a larger grid, scaled to a norm near 1. */
public final class MapOperator implements LinearOperator {
    private static final int POWER_STEPS = 5;

    /** The share by which rounding may part the two sides of the test for an adjoint. */
    private static final double MISMATCH = 1e-4;

    private final LinearMap map;
    private final Shape image;
    private final Shape domain;
    private final Shape range;
    private final float[] pixels;
    private final float[] data;
    private double norm = 1;

    /** Refuses a map that gives no numbers, or whose adjoint is not one. */
    public MapOperator(LinearMap map, Shape image, Shape domain, int measurements) {
        this.map = map;
        this.image = image;
        this.domain = domain;
        range = Vectors.shape(measurements);
        pixels = new float[Math.toIntExact(image.count())];
        data = new float[measurements];
        checkAdjoint();
        norm = Math.sqrt(RandomProbes.largestEigenvalue(Synthesis.of(this), POWER_STEPS));
    }

    /** What the map was divided by. */
    public double norm() {
        return norm;
    }

    private void checkAdjoint() {
        Grid y = RandomProbes.signs(range, new SplittableRandom(1));
        Grid back = new Grid(domain);
        Grid forth = new Grid(range);
        applyAdjoint(y, back);
        apply(back, forth);
        double there = RandomProbes.energy(back);
        double here = RandomProbes.dot(forth, y);
        if (!(there > 0 && Double.isFinite(there + here))) {
            throw new BadInputException("The map gives values that are all zero, NaN or infinite.");
        }
        if (Math.abs(there - here) > MISMATCH * there) {
            throw new BadInputException("applyAdjoint is not the adjoint of apply: for random y, the square of K'y is "
                    + Words.roughly(there) + ", but the product of y with K K'y is " + Words.roughly(here) + ".");
        }
    }

    @Override
    public Shape domain() {
        return domain;
    }

    @Override
    public Shape range() {
        return range;
    }

    @Override
    public void apply(Grid x, Grid out) {
        Vectors.read(x.crop(new int[Shape.AXES], image), pixels);
        Arrays.fill(data, 0);
        map.apply(pixels, data);
        Vectors.write(data, out);
        out.rescale(1 / norm, 0);
    }

    @Override
    public void applyAdjoint(Grid y, Grid out) {
        Vectors.read(y, data);
        Arrays.fill(pixels, 0);
        map.applyAdjoint(data, pixels);
        out.fill(0);
        for (int r = 0; r < image.rows(); r++) {
            System.arraycopy(pixels, r * image.nx(), out.row(r % image.ny(), r / image.ny()), 0, image.nx());
        }
        out.rescale(1 / norm, 0);
    }
}
