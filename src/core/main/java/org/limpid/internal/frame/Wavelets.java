package org.limpid.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/** Separable wavelet frames, from Daubechies' orthonormal filters. */
public enum Wavelets {
    HAAR,

    /** With two vanishing moments. */
    DAUBECHIES,

    /** The least asymmetric, with four vanishing moments. */
    SYMLET;

    /** An orthonormal basis. Each size must be 1, or a multiple of 2 to the power of the levels. */
    public TightFrame orthogonal(Shape shape, int levels, Workers workers) {
        return cascade(shape, levels, level -> new FilterBank(filters(), 1, 2, 1), workers);
    }

    /** The union of that basis under every shift, for any size. */
    public TightFrame undecimated(Shape shape, int levels, Workers workers) {
        return cascade(shape, levels, level -> new FilterBank(filters(), Math.sqrt(0.5), 1, 1 << level), workers);
    }

    private static TightFrame cascade(Shape shape, int count, IntFunction<FilterBank> banks, Workers workers) {
        List<Separable> levels = new ArrayList<>();
        for (int level = 0; level < count; level++) {
            FilterBank bank = banks.apply(level);
            levels.add(new Separable(
                    level == 0 ? shape : levels.get(level - 1).bands().get(0), axis -> bank, workers));
        }
        return new Cascade(levels);
    }

    private double[][] filters() {
        double[] low = switch (this) {
            case HAAR -> new double[] {Math.sqrt(0.5), Math.sqrt(0.5)};
            case DAUBECHIES ->
                new double[] {0.48296291314453416, 0.8365163037378079, 0.2241438680420134, -0.12940952255126037};
            case SYMLET ->
                new double[] {
                    0.0322231006040427,
                    -0.012603967262037833,
                    -0.09921954357684722,
                    0.29785779560527736,
                    0.8037387518059161,
                    0.49761866763201545,
                    -0.02963552764599851,
                    -0.07576571478927333
                };
        };
        double[] high = new double[low.length];
        Arrays.setAll(high, t -> (t % 2 == 0 ? 1 : -1) * low[low.length - 1 - t]);
        return new double[][] {low, high};
    }
}
