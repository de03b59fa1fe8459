package org.limpid.plugins.internal.dialog;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.restore.PsfModel;

/** Which options can have an effect, given the others and the image. A dialog shows only those. */
final class Relevance {

    private final Tool tool;
    private final Function<Option, String> values;
    private final Advice advice;
    private final boolean inBatch;

    /** Takes the text of each option that the dialog has, and the default of any other. */
    Relevance(Tool tool, Function<Option, String> values, Advice advice, boolean inBatch) {
        this.tool = tool;
        this.values = values;
        this.advice = advice;
        this.inBatch = inBatch;
    }

    boolean applies(Option option) {
        if (option.isOptical()) {
            return (computesPsf() || is("psf-model", "pupil") || is("structure", "optical"))
                    && models().anyMatch(model -> uses(model, option.name()));
        }
        return switch (option.name()) {
            case "refine" -> computesPsf() && isDeep() && models().anyMatch(model -> !isShape(model));
            case "thickness" ->
                advice.image().map(image -> image.shape().nz() == 1).orElse(true)
                        && (isGivenPsf()
                                || models().anyMatch(
                                                model -> new OpticsSettings(model, Map.of(), false).isWidefield()));
            case "first-depth" -> isDeep() && (isGivenPsf() || models().anyMatch(model -> !isShape(model)));
            case "psf-depths" -> isDeep() && isGivenPsf() && !only("first-depth", "auto");
            case "skew" -> isDeep();
            case "neighbours" -> advice.image().map(image -> image.frames() > 1).orElse(true);
            case "skew-axis", "deskew" -> isDeep() && !only("skew", "0");
            case "recenter" -> isGivenPsf();
            case "pure", "penalty", "history" -> !only("frame", "learned");
            case "read-noise" -> !tool.restores() || is("noise", "auto", "mixed");
            case "cauchy-scale" -> is("noise", "cauchy");
            case "prior" -> !only("solver", "rl");
            case "weight" -> !only("prior", "none") && !only("solver", "rl");
            case "beta" ->
                !only("solver", "rl")
                        && is(
                                "prior",
                                "auto",
                                "hypersurface",
                                "curvature",
                                "adaptive",
                                "adaptive-3d",
                                "wavelet",
                                "learned");
            case "metric" -> is("solver", "auto", "vmilan", "sgp", "cg");
            case "steplength" -> is("solver", "auto", "vmilan", "sgp", "pam", "spa");
            case "psf-prior", "psf-weight", "psf-beta", "support", "gradient-tolerance" -> !only("psf-model", "pupil");
            case "structure-stack" -> is("structure", "auto", "stack");
            case "bound" -> !only("constraint", "none");
            case "series" ->
                inBatch
                        || tool.firstImage()
                                .map(values)
                                .filter(name -> !name.isEmpty() && !OpenImages.isOpen(name))
                                .isPresent();
            case "channels" -> inBatch || !tool.restores();
            case "tuning" -> is("command", "deconvolve");
            case "zarr-version" -> is("format", "ome.zarr");
            default -> !option.isSettings();
        };
    }

    private boolean uses(PsfModel model, String figure) {
        boolean sized = model == PsfModel.DISK || model == PsfModel.MOTION;
        // Without an image, auto may come to any kind of microscope.
        boolean open = model == PsfModel.AUTO;
        return switch (figure) {
            case "na", "wavelength", "immersion" -> !sized;
            case "step" -> isDeep();
            case "excitation" -> open || OpticsSettings.hasPinhole(model) || model == PsfModel.TWO_PHOTON;
            case "pinhole" -> open || OpticsSettings.hasPinhole(model);
            case "pinhole-spacing" -> open || model == PsfModel.SPINNING_DISK;
            case "sheet" -> open || model == PsfModel.LIGHT_SHEET;
            case "sted-factor" -> open || model == PsfModel.STED || model == PsfModel.CONFOCAL;
            case "sted-wavelength", "sted-axial" -> open || model == PsfModel.STED;
            case "sample-index", "depth", "effective-na", "spherical" -> !isShape(model);
            case "width" -> isShape(model);
            case "axial-width" -> isDeep() && (model == PsfModel.GAUSSIAN || model == PsfModel.LORENTZIAN);
            case "angle" -> model == PsfModel.MOTION;
            default -> true;
        };
    }

    private static boolean isShape(PsfModel model) {
        return new OpticsSettings(model, Map.of(), false).isShape();
    }

    private boolean isGivenPsf() {
        return entries("psf").anyMatch(name -> !name.isEmpty());
    }

    private boolean computesPsf() {
        return tool.find("psf").isEmpty() || entries("psf").anyMatch(String::isEmpty);
    }

    /** The size of a PSF that is generated may be given. */
    private boolean isDeep() {
        return tool.subject().isEmpty()
                || advice.image().map(image -> image.shape().nz() > 1).orElse(true);
    }

    private Stream<PsfModel> models() {
        Stream<String> words = advice.found().isEmpty()
                ? entries("model")
                : advice.found().values().stream()
                        .map(found -> found.get("model").text().replaceFirst(" .*", ""));
        return words.map(word -> Arrays.stream(PsfModel.values())
                .filter(model -> model.toString().equals(word))
                .findFirst()
                .orElse(PsfModel.AUTO));
    }

    /** Whether an option has one of some words in any channel. */
    private boolean is(String name, String... words) {
        return entries(name).anyMatch(List.of(words)::contains);
    }

    /** Whether it has this word in all. */
    private boolean only(String name, String word) {
        return tool.find(name).isPresent() && entries(name).allMatch(word::equals);
    }

    private Stream<String> entries(String name) {
        return tool.find(name).stream().flatMap(option -> ChannelTable.entries(option, values.apply(option)).stream());
    }
}
