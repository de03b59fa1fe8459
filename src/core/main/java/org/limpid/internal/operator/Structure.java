package org.limpid.internal.operator;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;

/**
 * A PSF with the ways in which it may be wrong: the family A + sum(y[i] A[i]) of Beck, Sabach and Teboulle.
 *
 * @param psf A, which is never changed
 * @param modes the A[i], each of the PSF's size
 * @param relative whether the modes are parts of the PSF, so that a y[i] of -1 would put out its part
 */
public record Structure(Grid psf, List<Mode> modes, boolean relative) {
    /** A share of the peak that no sum of floats notices. */
    private static final float TRACE = 1e-12f;

    /** One A[i]. Only the taps that are not zero are kept, as a symmetry class has few. */
    public static final class Mode {
        private final String name;
        private final double unit;
        private final Shape shape;
        private final int[] taps;
        private final float[] values;

        /** Its coefficient is reported by the name, and multiplied by the unit. */
        public Mode(String name, double unit, Grid change) {
            this.name = name;
            this.unit = unit;
            shape = change.shape();
            float[] all = Vectors.toArray(change);
            taps = IntStream.range(0, all.length).filter(i -> all[i] != 0).toArray();
            values = new float[taps.length];
            for (int i = 0; i < taps.length; i++) {
                values[i] = all[taps[i]];
            }
        }

        /** The sum of the squares of its taps. */
        public double energy() {
            return IntStream.range(0, values.length)
                    .mapToDouble(i -> (double) values[i] * values[i])
                    .sum();
        }

        public Grid grid() {
            Grid grid = new Grid(shape);
            addTo(grid, 1);
            return grid;
        }

        private void addTo(Grid grid, double factor) {
            for (int i = 0; i < taps.length; i++) {
                grid.row(taps[i] / shape.nx())[taps[i] % shape.nx()] += (float) (factor * values[i]);
            }
        }
    }

    /** The number of modes, p in the paper. */
    public int size() {
        return modes.size();
    }

    /** A new grid with A + sum(y[i] A[i]). */
    public Grid with(double[] y) {
        Grid sum = psf.copy();
        for (int i = 0; i < y.length; i++) {
            modes.get(i).addTo(sum, y[i]);
        }
        return sum;
    }

    /**
     * The same as a PSF that light could have: of sum 1, and nowhere negative. Every tap that a mode has keeps a trace,
     * so that all these PSFs have one support. It is NaN if no light is left.
     */
    public Grid physical(double[] y) {
        Grid sum = with(y);
        float trace = TRACE * Math.max(0, sum.max());
        for (Mode mode : modes) {
            for (int tap : mode.taps) {
                float[] row = sum.row(tap / mode.shape.nx());
                row[tap % row.length] = Math.max(row[tap % row.length], trace);
            }
        }
        sum.rescale(1 / sum.sum(), 0);
        return sum;
    }

    /** The structure with only these of its modes. */
    public Structure restrictedTo(List<Integer> indices) {
        return new Structure(psf, indices.stream().map(modes::get).toList(), relative);
    }

    /** The coefficients in their units, by the names of their modes. */
    public Map<String, Double> figures(double[] y) {
        Map<String, Double> figures = new LinkedHashMap<>();
        for (int i = 0; i < y.length; i++) {
            figures.put(modes.get(i).name, modes.get(i).unit * y[i]);
        }
        return figures;
    }
}
