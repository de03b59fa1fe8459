package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.ImmersionMedium;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.PsfModel;

/** The optics that a user typed for one channel, read and checked. */
public final class GivenOptics {

    private final PsfModel model;
    private final Map<OpticalParameter, Double> values = new EnumMap<>(OpticalParameter.class);

    /** Takes the text of each option, which may be "auto". */
    public GivenOptics(PsfModel model, Map<OpticalParameter, String> texts) {
        this.model = model;
        texts.forEach((figure, text) -> {
            if (!Numbers.isWord(text, Numbers.AUTO)) {
                values.put(figure, read(figure, text));
            }
        });
        OpticsSettings.checkTogether(values);
    }

    /** For a command whose only optics are the options pixel and step. */
    public static GivenOptics ofVoxel(String pixel, String step) {
        return new GivenOptics(PsfModel.AUTO, Map.of(OpticalParameter.PIXEL, pixel, OpticalParameter.STEP, step));
    }

    public boolean has(OpticalParameter figure) {
        return values.containsKey(figure);
    }

    /** 0 if it was not given. */
    double firstDepth() {
        return values.getOrDefault(OpticalParameter.FIRST_DEPTH, 0.0);
    }

    /** A voxel size with the sides that were given in place of its own. It is metric if the pixel was given. */
    public Optional<VoxelSize> voxel(Optional<VoxelSize> calibrated) {
        Map<OpticalParameter, Double> given = figures();
        Optional<VoxelSize> metric = calibrated.filter(VoxelSize::metric);
        double step = given.getOrDefault(
                OpticalParameter.STEP, metric.map(VoxelSize::z).orElse(Double.NaN));
        if (has(OpticalParameter.PIXEL)) {
            return Optional.of(
                    new VoxelSize(given.get(OpticalParameter.PIXEL), given.get(OpticalParameter.PIXEL), step, true));
        }
        return metric.map(own -> new VoxelSize(own.x(), own.y(), step, true)).or(() -> calibrated);
    }

    /** Gives a result the sides that were given, and tells whether it could. A pixel of 1 only makes widths count in pixels. */
    public boolean calibrate(ImagePlus result) {
        Optional<VoxelSize> size = voxel(new Hyperstack(result).voxel()).filter(VoxelSize::metric);
        if (has(OpticalParameter.PIXEL) || has(OpticalParameter.STEP)) {
            size.filter(voxel -> voxel.x() != 1 || !has(OpticalParameter.WIDTH))
                    .ifPresent(voxel -> voxel.calibrate(result.getCalibration()));
        }
        return size.isPresent() || !has(OpticalParameter.STEP);
    }

    /** Whether the model is a plain shape, which has no pupil. */
    public boolean isShape() {
        return new OpticsSettings(model, Map.of(), false).isShape();
    }

    /** The names of the given options that only a computed PSF would use, if there are any. */
    public Optional<String> unusedBesidePsf() {
        String unused = figures().keySet().stream()
                .filter(figure -> figure != OpticalParameter.PIXEL
                        && figure != OpticalParameter.STEP
                        && figure != OpticalParameter.FIRST_DEPTH)
                .map(figure -> ", " + figure)
                .collect(Collectors.joining("", model == PsfModel.AUTO ? "" : ", model", ""));
        return unused.isEmpty() ? Optional.empty() : Optional.of(unused.substring(2));
    }

    PsfModel model() {
        return model;
    }

    Map<OpticalParameter, Double> figures() {
        return new EnumMap<>(values);
    }

    private static double read(OpticalParameter figure, String text) {
        String name = figure.toString();
        String words = Numbers.tidy(text);
        return figure.checked(
                switch (figure) {
                    // No index is in the thousands, so that the comma in 1,518 is a decimal one.
                    case IMMERSION, SAMPLE_INDEX ->
                        ImmersionMedium.index(words)
                                .orElseGet(() -> Numbers.real(
                                        name,
                                        decimal(words),
                                        "auto, air, water, silicone, glycerol, oil or a refractive index"));
                    case NA, EFFECTIVE_NA -> Numbers.real(name, decimal(words), "auto or a number");
                    case WAVELENGTH, EXCITATION, PINHOLE ->
                        Numbers.real(name, withoutUnit(figure, words), "auto, a number, or one for each channel");
                    default -> Numbers.real(name, withoutUnit(figure, words), "auto or a number");
                });
    }

    private static String decimal(String words) {
        return words.matches("\\d,\\d+") ? words.replace(',', '.') : words;
    }

    private static String withoutUnit(OpticalParameter figure, String words) {
        return figure.isLength() ? words.replaceAll("(?<=\\d)\\s*nm\\b", "") : words;
    }
}
