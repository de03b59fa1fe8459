package org.limpid.internal.imaging.noise;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.run.Words;

/**
 * What the noise of an image tells of its camera, in raw units.
 *
 * @param zero the level at which the variance would vanish: offset - read noise^2 / gain
 * @param lowest a level that is safely below nearly all pixels, and not above {@code zero}
 * @param darkness the level without light from the specimen, where that is known, and otherwise the least it can be
 * @param darkest the most that it can be
 */
public record CameraEstimate(Kind kind, double gain, double zero, double lowest, double darkness, double darkest) {
    /** A figure is taken for real if it is this many standard errors from zero. */
    private static final double SIGNIFICANT = 3;

    /** In standard deviations of the noise: the haze under which the darkest parts still look flat. */
    private static final double UNSEEN_HAZE = 0.25;

    public static final CameraEstimate NONE = new CameraEstimate(Kind.UNKNOWN, 0, 0, 0, 0, 0);

    /** What the noise says of the detector. */
    public enum Kind {
        /** The variance is proportional to the brightness. */
        COUNTER,
        /** It grows with the brightness, from another level than 0. */
        CAMERA,
        /** It is the same at every brightness. */
        UNIFORM,
        /** The image is too small, too flat, too clean or too processed to tell. */
        UNKNOWN
    }

    public static CameraEstimate of(NoiseSurvey survey) {
        List<Grid> frames = survey.frames();
        double least = frames.stream().mapToDouble(Grid::min).min().orElseThrow();
        boolean negative = least < 0 && Brightness.of(frames, 0, false).below() > 0;
        double floor = Math.max(least, survey.floor());
        Optional<PhotonTransfer> found = survey.transfer();
        if (found.isEmpty() || !(found.get().slope() > SIGNIFICANT * found.get().slopeError())) {
            boolean level = found.filter(
                            line -> line.level() > line.centre() * (line.slope() + SIGNIFICANT * line.slopeError()))
                    .isPresent();
            double dark =
                    survey.darkLevel(Math.max(0, survey.gain(0, 0) * floor)).orElse(0.0);
            return new CameraEstimate(
                    level || negative ? Kind.UNIFORM : Kind.UNKNOWN, survey.gain(0, 0), 0, 0, dark, dark);
        }
        PhotonTransfer line = found.get();
        Optional<Double> dark = survey.darkLevel(Math.max(0, line.varianceAt(floor)));
        double intercept = Math.abs(line.varianceAt(0));
        if (!negative && intercept < SIGNIFICANT * line.errorAt(0) + 0.1 * line.slope() * line.slope()) {
            return new CameraEstimate(Kind.COUNTER, survey.gain(0, 0), 0, 0, dark.orElse(0.0), dark.orElse(floor));
        }
        // Too high an offset would forbid the result its darkest values; too low a one only allows more.
        double zero = Math.min(line.zero(), floor);
        double safe = Math.min(line.zero() - line.zeroError(), floor);
        double tail = floor - SIGNIFICANT * Brightness.of(frames, floor, false).below();
        double darkest = dark.orElse(floor);
        // Just below 0 is where the noise of an image without an offset puts its darkest parts.
        darkest = darkest < 0 && darkest * darkest < line.varianceAt(0) ? 0 : darkest;
        double darkness = dark.isPresent() ? darkest : Math.min(darkest, Math.max(safe + line.slope(), 0));
        return new CameraEstimate(
                Kind.CAMERA, line.slope(), zero, Math.min(safe, Math.max(least, tail)), darkness, darkest);
    }

    /** The read noise that goes with an offset. */
    public double readNoise(double offset) {
        return kind == Kind.CAMERA ? Math.sqrt(Math.max(0, gain * (offset - zero))) : 0;
    }

    /** Whether the level of darkness is known to within a photon. */
    boolean hasDarkness() {
        return darkest - darkness <= gain;
    }

    /** The same, once a search has found the darkest parts to be dark. */
    public CameraEstimate withDarkest() {
        return new CameraEstimate(kind, gain, zero, lowest, darkest, darkest);
    }

    /**
     * For a widefield stack, whose darkest parts lie in the haze of the specimen. Taking that for background would cost each spot
     * its share of the light, whereas a background that is a little low costs none.
     */
    public CameraEstimate belowHaze() {
        double level = darkest - UNSEEN_HAZE * Math.sqrt(Math.max(0, gain * (darkest - zero)));
        return new CameraEstimate(kind, gain, zero, lowest, Math.min(darkness, level), level);
    }

    /** By their names in the shell. */
    public Map<String, Double> figures() {
        Map<String, Double> figures = new LinkedHashMap<>();
        if (kind == Kind.COUNTER || kind == Kind.CAMERA) {
            figures.put("gain", Words.rounded(gain));
        }
        if (kind == Kind.COUNTER || (kind == Kind.CAMERA && hasDarkness())) {
            double offset = kind == Kind.COUNTER ? 0 : darkness;
            figures.put("offset", Words.rounded(offset));
            figures.put("read-noise", Words.rounded(readNoise(offset)));
        }
        return figures;
    }

    public String describe() {
        return switch (kind) {
            case COUNTER ->
                "The noise is that of counted photons, with gain " + Words.roughly(gain)
                        + " and no offset that can be measured.";
            case CAMERA ->
                hasDarkness()
                        ? "The noise is that of a camera with gain " + Words.roughly(gain)
                                + ". If the darkest parts saw no light, its offset is " + Words.roughly(darkness)
                                + " and its read noise " + Words.roughly(readNoise(darkness)) + "."
                        : "The noise is that of a camera with gain " + Words.roughly(gain)
                                + ". No part of the image is dark, so offset and read noise "
                                + "cannot be told apart, and darkness is taken to lie at " + Words.roughly(darkness)
                                + ". Give the offset if you know it.";
            case UNIFORM -> "The noise does not grow with the brightness, so gain and offset cannot be estimated.";
            case UNKNOWN -> "The noise does not tell the gain from the offset, which is taken as 0.";
        };
    }

    /** The same, with darkness taken to lie at a share of the way from the least that it can be to the most. */
    public CameraEstimate between(double share) {
        double level = darkness + share * (darkest - darkness);
        return new CameraEstimate(kind, gain, zero, lowest, level, level);
    }
}
