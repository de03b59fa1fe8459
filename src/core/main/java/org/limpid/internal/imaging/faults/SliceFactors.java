package org.limpid.internal.imaging.faults;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.run.Words;

/**
 * An exposure that differs from slice to slice, by {@link Flicker} or {@link Fading}.
 *
 * @param factors of the light in each slice, with a mean of 1
 * @param dark the raw level without light, which no factor scales
 * @param flicker the standard deviation of the fast part of the factors
 * @param fading the share of the light that is lost by the last slice
 */
record SliceFactors(List<Double> factors, double dark, double flicker, double fading) implements Fault {
    private static final int SMALLEST = 16;

    static Optional<SliceFactors> find(Source volume, Resolution resolution, NoiseCurve noise, Workers workers) {
        Shape shape = volume.shape();
        if (resolution.isFlat() || shape.nz() < 8 || Math.min(shape.nx(), shape.ny()) < SMALLEST) {
            return Optional.empty();
        }
        Flicker flicker = new Flicker(new SliceLight(volume), noise);
        Optional<double[]> fast = flicker.logFactors(resolution);
        double dark = fast.isPresent() ? flicker.darkness() : noise.zero();
        double[] logarithms = fast.orElse(new double[shape.nz()]);
        double rate = resolution.isWidefield()
                ? Fading.rate(
                        of(logarithms, 0, dark).appliedTo(volume),
                        resolution.psf().orElseThrow(),
                        Math.min(dark, noise.zero()),
                        fast.isPresent(),
                        workers)
                : 0;
        return fast.isPresent() || rate != 0 ? Optional.of(of(logarithms, rate, dark)) : Optional.empty();
    }

    private static SliceFactors of(double[] flicker, double rate, double dark) {
        double[] factors = new double[flicker.length];
        Arrays.setAll(factors, z -> StrictMath.exp(flicker[z] + rate * z / (factors.length - 1)));
        double mean = StatUtils.mean(factors);
        return new SliceFactors(
                Arrays.stream(factors)
                        .mapToObj(factor -> Words.rounded(factor / mean))
                        .toList(),
                dark,
                Math.sqrt(StatUtils.populationVariance(flicker)),
                1 - StrictMath.exp(rate));
    }

    @Override
    public Grid repaired(Source volume, Region region) {
        Grid pixels = volume.read(region);
        for (int r = 0; r < region.size().rows(); r++) {
            double factor = factors.get(region.z() + r / region.size().ny());
            float[] row = pixels.row(r);
            for (int x = 0; x < row.length; x++) {
                row[x] = (float) (dark + (row[x] - dark) / factor);
            }
        }
        return pixels;
    }

    @Override
    public String note() {
        List<String> kinds = new ArrayList<>();
        if (flicker > 0) {
            kinds.add(String.format(Locale.ROOT, "flickers by %.1f%% from slice to slice", 100 * flicker));
        }
        if (fading > 0) {
            kinds.add(String.format(Locale.ROOT, "fades by %.0f%% through the stack, as by bleaching", 100 * fading));
        }
        return String.format(
                Locale.ROOT,
                "The light %s. Each slice is given a factor of its own, from %.3f to %.3f.",
                String.join(", and ", kinds),
                Collections.min(factors),
                Collections.max(factors));
    }
}
