package org.limpid.internal.imaging.noise;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Binning;

/**
 * Measures noise that may be correlated over many pixels. At low frequencies it cannot be told from the specimen. But pixels that are
 * binned far enough have a mere {@link Spill}, which gives its strength there. The higher frequencies are then measured one by one.
 *
 * @param gain the variance for each raw unit above the zero; 0 if the variance is the same everywhere
 * @param zero the level at which the variance would vanish
 * @param spectrum with the deviation 1, if there is a gain
 */
public record Grain(double gain, double zero, NoiseSpectrum spectrum) {
    /** Blocks of fewer photons for each pixel tell too little. */
    private static final double DIMMEST = 0.1;

    /** How often the pixels may be binned two by two. */
    private static final int LEVELS = 3;

    /** Beyond this correlation a spill no longer tells the lower frequencies. */
    private static final double STEEP = 0.42;

    /** Beyond this {@linkplain FlatBlocks#unevenness unevenness}, binned pixels show a specimen. */
    private static final double UNEVEN = 1.5;

    /** The variance that rounding to whole numbers adds, with some room. */
    private static final double ROUNDING = 0.25;

    /** Frequencies that lie this far from the lowest are the outer ones. A raw detector's noise varies by less than the ratio there. */
    private static final double OUTER = 11;

    private static final double RAW = 4;

    /** Over raw noise, only what is this much stronger, and is not skewed as a specimen is, counts as noise too. */
    private static final double OVERWHELMING = 30;

    private static final double SKEWED = 0.15;

    private static final int SIDE = NoiseSpectrum.SIDE;

    /** What pixels show that are the mean of so many. The gain is theirs, as far as a survey tells it. */
    private record Scale(int pixels, double gain, double zero, Optional<FlatBlocks> blocks, Spill spill) {
        static Scale of(NoiseSurvey survey, int pixels, Optional<Boolean> photons, Workers workers) {
            Grid raw = survey.frames().get(0);
            // Only noise that reaches the finest scale tells how it grows with the brightness.
            CameraEstimate camera = CameraEstimate.of(
                    survey.texture() == NoiseSurvey.Texture.PROCESSED ? binned(survey, workers) : survey);
            boolean grows = camera.kind() == CameraEstimate.Kind.COUNTER || camera.kind() == CameraEstimate.Kind.CAMERA;
            double zero = grows ? camera.zero() : Math.min(0, raw.min());
            // Where most blocks have caught no photon, their median has no variance.
            double gain =
                    !photons.orElse(grows || survey.variance() == 0) ? 0 : grows ? camera.gain() : survey.gain(zero, 0);
            Optional<FlatBlocks> blocks = gain == 0 && survey.texture() == NoiseSurvey.Texture.CLEAN
                    ? Optional.empty()
                    : FlatBlocks.of(raw, Spill.SIDE, variance(gain, zero));
            Spill spill = blocks.map(Spill::of).orElse(new Spill(gain > 0 ? 1 : survey.variance(), 0, 0));
            return new Scale(pixels, gain, zero, blocks, spill);
        }

        /** The raw variance of single pixels of a brightness, if their noise were white. */
        double level(double mean) {
            return pixels * spill.variance() * (gain == 0 ? 1 : gain * Math.max(DIMMEST * gain, mean - zero));
        }

        boolean isPlateau() {
            return spill.correlation() <= STEEP;
        }
    }

    /** Takes the survey of one frame, and whether the noise is that of photons, if that is known. */
    public static Grain of(NoiseSurvey survey, Optional<Boolean> photons, Workers workers) {
        Scale finest = Scale.of(survey, 1, photons, workers);
        Grid image = survey.frames().get(0);
        return finest.blocks
                .flatMap(own -> FlatBlocks.of(image, SIDE, variance(finest.gain, finest.zero)))
                .flatMap(wide -> coarser(survey, finest, isExplained(image, finest, wide), photons, workers))
                .flatMap(scale -> measured(image, scale))
                .orElseGet(() -> of(finest, finest.spill.power(SIDE)));
    }

    /** Whether single pixels show noise that a detector or a spill explains, and that is more than their rounding. */
    private static boolean isExplained(Grid image, Scale finest, FlatBlocks wide) {
        DoubleSummaryStatistics outer = outer(wide);
        return !(isWhole(image) && outer.getMin() < wide.scaled(ROUNDING))
                && (finest.isPlateau() || outer.getMax() < RAW * outer.getMin());
    }

    /** Of the binnings that show noise rather than a specimen: the first at which it levels off, or else the last. */
    private static Optional<Scale> coarser(
            NoiseSurvey survey, Scale finest, boolean explained, Optional<Boolean> photons, Workers workers) {
        NoiseSurvey binned = survey;
        double mean = survey.typical();
        Optional<Scale> found = Optional.empty();
        for (int level = 1; level <= LEVELS && found.filter(Scale::isPlateau).isEmpty(); level++) {
            binned = binned(binned, workers);
            Scale scale = Scale.of(binned, 1 << (2 * level), photons, workers);
            boolean stronger = scale.level(mean) > OVERWHELMING * finest.level(mean);
            if (scale.blocks
                    .filter(blocks -> blocks.unevenness() <= UNEVEN)
                    .filter(blocks -> !explained || (stronger && Math.abs(blocks.skewness()) < SKEWED))
                    .isPresent()) {
                found = Optional.of(scale);
            }
        }
        return found;
    }

    private static NoiseSurvey binned(NoiseSurvey survey, Workers workers) {
        return new NoiseSurvey(
                List.of(new Binning(workers).means(survey.frames().get(0))), Grid.filled(Shape.ONE, 1), false);
    }

    /** The flat blocks' own spectrum, as far as it lies below the plateau. */
    private static Optional<Grain> measured(Grid image, Scale scale) {
        // The variance of the binned pixels is too little. Their spill, continued to the lower frequencies,
        // is too much, as it includes some of the specimen; and so is all that is there.
        double most =
                Math.min(scale.spill.power(SIDE)[0], scale.blocks.orElseThrow().lower());
        double plateau = scale.pixels * Math.sqrt(most * Math.min(most, scale.spill.variance()));
        return FlatBlocks.of(image, SIDE, variance(scale.gain, scale.zero)).map(blocks -> {
            double[] power = smoothed(blocks.power());
            Arrays.setAll(power, k -> k % SIDE + k / SIDE < 2 ? plateau : Math.min(plateau, power[k]));
            return of(scale, power);
        });
    }

    private static Grain of(Scale scale, double[] power) {
        NoiseSpectrum found = NoiseSpectrum.of(power);
        return scale.gain > 0
                ? new Grain(scale.gain * found.deviation() * found.deviation(), scale.zero, found.withDeviation(1))
                : new Grain(0, scale.zero, found);
    }

    private static DoubleUnaryOperator variance(double gain, double zero) {
        return mean -> gain == 0 ? 1 : mean - zero > DIMMEST * gain ? gain * (mean - zero) : Double.NaN;
    }

    private static DoubleSummaryStatistics outer(FlatBlocks blocks) {
        double[] power = smoothed(blocks.power());
        return IntStream.range(0, power.length)
                .filter(k -> Math.hypot(k % SIDE, Math.floorDiv(k, SIDE)) >= OUTER)
                .mapToDouble(k -> power[k])
                .summaryStatistics();
    }

    /** A mean would lower the top of a bell. So it is raised by what a second mean would take. */
    private static double[] smoothed(double[] power) {
        double[] once = means(power);
        double[] twice = means(once);
        return IntStream.range(0, power.length)
                .mapToDouble(k -> once[k] * once[k] / twice[k])
                .toArray();
    }

    /** The geometric mean with the next frequencies, which leaves a steep fall as it is. */
    private static double[] means(double[] power) {
        return IntStream.range(0, power.length)
                .mapToDouble(k -> StrictMath.exp(IntStream.range(1, power.length)
                        .filter(j -> Math.abs(j % SIDE - k % SIDE) <= 1 && Math.abs(j / SIDE - k / SIDE) <= 1)
                        .mapToDouble(j -> StrictMath.log(power[j]))
                        .average()
                        .orElseThrow()))
                .toArray();
    }

    private static boolean isWhole(Grid image) {
        float[] row = image.row(image.shape().rows() / 2);
        return IntStream.range(0, row.length).noneMatch(x -> Math.abs(row[x] - Math.rint(row[x])) > 0);
    }
}
