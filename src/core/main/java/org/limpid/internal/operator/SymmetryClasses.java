package org.limpid.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;

/**
 * The sets of a PSF's entries that its symmetries map onto each other. The symmetries are those of the grid, that is,
 * mirroring along any axes and swapping x with y, as far as the PSF has them.
 */
public final class SymmetryClasses {
    /** The y step takes a convolution for each mode, and a product of two images for each pair. */
    public static final int MOST_MODES = 64;

    /** Where there are more classes than modes, this many of the brightest keep a mode to themselves. */
    public static final int UNPOOLED = 48;

    /** A symmetry holds if it changes the PSF by at most this share of its norm, as noise might. */
    private static final double TOLERANCE = 0.1;

    /** Bits 0 to 2 of a symmetry mirror an axis, and this one swaps x with y. */
    private static final int SWAP = 8;

    private final Grid psf;
    private final float[] taps;

    /** For each tap, another of its class; the chain ends at the one that stands for the class. */
    private final int[] links;

    /** The taps that stand for classes with light, the brightest first. */
    private final int[] leaders;

    /** Takes a PSF with no negative values. */
    public SymmetryClasses(Grid psf) {
        this.psf = psf;
        taps = Vectors.toArray(psf);
        links = IntStream.range(0, taps.length).toArray();
        IntStream.range(1, 2 * SWAP).filter(this::holds).forEach(this::join);
        leaders = IntStream.range(0, taps.length)
                .filter(tap -> taps[tap] > 0 && links[tap] == tap)
                .boxed()
                .sorted(Comparator.comparingDouble(tap -> -taps[tap]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public int count() {
        return leaders.length;
    }

    /**
     * A mode for each class, which holds the PSF's own values, so that its coefficient is a relative error. If the
     * classes are too many, the faint ones are pooled, by brightness, into modes of about equal light.
     */
    public Structure structure() {
        int[] modeOf = modesOfLeaders();
        Shape shape = psf.shape();
        List<Structure.Mode> modes = new ArrayList<>();
        for (int mode = 0; mode <= modeOf[leaders[leaders.length - 1]]; mode++) {
            Grid part = new Grid(shape);
            for (int tap = 0; tap < taps.length; tap++) {
                if (modeOf[leader(tap)] == mode) {
                    part.row(tap / shape.nx())[tap % shape.nx()] = taps[tap];
                }
            }
            modes.add(new Structure.Mode("class-" + (mode + 1), 1, part));
        }
        return new Structure(psf, modes, true);
    }

    private int[] modesOfLeaders() {
        double[] light = new double[taps.length];
        for (int tap = 0; tap < taps.length; tap++) {
            light[leader(tap)] += taps[tap];
        }
        int single = count() <= MOST_MODES ? count() : UNPOOLED;
        double pooled = Arrays.stream(leaders)
                .skip(single)
                .mapToDouble(tap -> light[tap])
                .sum();
        int[] modeOf = new int[taps.length];
        int mode = 0;
        double passed = 0;
        for (int rank = 0; rank < count(); rank++) {
            modeOf[leaders[rank]] = mode;
            passed += rank < single ? 0 : light[leaders[rank]];
            boolean full = rank < single || passed * (MOST_MODES - UNPOOLED) >= pooled * (mode + 1 - UNPOOLED);
            mode = Math.min(MOST_MODES - 1, full ? mode + 1 : mode);
        }
        return modeOf;
    }

    /** A PSF of even size has a first layer without a mirror image, which is no evidence either way. */
    private boolean holds(int symmetry) {
        Shape shape = psf.shape();
        if (symmetry >= SWAP && shape.nx() / 2 != shape.ny() / 2) {
            return false;
        }
        double change = 0;
        double norm = 0;
        for (int tap = 0; tap < taps.length; tap++) {
            double difference = taps[image(tap, symmetry)] - taps[tap];
            change += difference * difference;
            norm += (double) taps[tap] * taps[tap];
        }
        return change <= TOLERANCE * TOLERANCE * norm;
    }

    private void join(int symmetry) {
        for (int tap = 0; tap < taps.length; tap++) {
            int one = leader(tap);
            int other = leader(image(tap, symmetry));
            if (taps[other] > taps[one]) {
                links[one] = other;
            } else {
                links[other] = one;
            }
        }
    }

    private int leader(int tap) {
        int leader = tap;
        while (links[leader] != leader) {
            leader = links[leader];
        }
        return leader;
    }

    /** Where a symmetry takes a tap; the tap itself if that is outside the PSF. */
    private int image(int tap, int symmetry) {
        Shape shape = psf.shape();
        int across = tap % shape.nx() - shape.nx() / 2;
        int down = tap / shape.nx() % shape.ny() - shape.ny() / 2;
        int deep = tap / shape.nx() / shape.ny() - shape.nz() / 2;
        int x = shape.nx() / 2 + sign(symmetry, 0) * (symmetry >= SWAP ? down : across);
        int y = shape.ny() / 2 + sign(symmetry, 1) * (symmetry >= SWAP ? across : down);
        int z = shape.nz() / 2 + sign(symmetry, 2) * deep;
        return x < shape.nx() && y < shape.ny() && z < shape.nz() ? x + shape.nx() * (y + shape.ny() * z) : tap;
    }

    private static int sign(int symmetry, int axis) {
        return 1 - 2 * ((symmetry >> axis) & 1);
    }
}
