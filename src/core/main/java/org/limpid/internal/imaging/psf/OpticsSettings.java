package org.limpid.internal.imaging.psf;

import static org.limpid.internal.imaging.psf.OpticalParameter.ANGLE;
import static org.limpid.internal.imaging.psf.OpticalParameter.AXIAL_WIDTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.DEPTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.EFFECTIVE_NA;
import static org.limpid.internal.imaging.psf.OpticalParameter.EXCITATION;
import static org.limpid.internal.imaging.psf.OpticalParameter.FIRST_DEPTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.IMMERSION;
import static org.limpid.internal.imaging.psf.OpticalParameter.NA;
import static org.limpid.internal.imaging.psf.OpticalParameter.PINHOLE;
import static org.limpid.internal.imaging.psf.OpticalParameter.PINHOLE_SPACING;
import static org.limpid.internal.imaging.psf.OpticalParameter.PIXEL;
import static org.limpid.internal.imaging.psf.OpticalParameter.SAMPLE_INDEX;
import static org.limpid.internal.imaging.psf.OpticalParameter.SHEET;
import static org.limpid.internal.imaging.psf.OpticalParameter.SPHERICAL;
import static org.limpid.internal.imaging.psf.OpticalParameter.STED_AXIAL;
import static org.limpid.internal.imaging.psf.OpticalParameter.STED_FACTOR;
import static org.limpid.internal.imaging.psf.OpticalParameter.STED_WAVELENGTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.STEP;
import static org.limpid.internal.imaging.psf.OpticalParameter.WAVELENGTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.WIDTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.text;

import java.io.Serializable;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;
import org.limpid.restore.BadInputException;
import org.limpid.restore.PsfModel;

/** A model with the figures that it uses, sorted into those that are known, assumed and missing. */
public final class OpticsSettings implements Serializable {
    private static final long serialVersionUID = 1;

    private static final double WATER = 1.333;

    /** No laser for two-photon excitation is shorter, and few dyes emit beyond it. */
    private static final double INFRARED = 680;

    /** A pixel or a step of fewer nanometres is a figure in micrometres. */
    private static final double FINEST = 5;

    /** The width of Zeiss's detector array, in Airy units. */
    private static final double ARRAY = 1.25;

    /** The usual lines for depletion. One that suits a dye lies at least so far beyond its emission. */
    private static final List<Double> DEPLETING_LASERS = List.of(592.0, 660.0, 775.0);

    private static final double RED_TAIL = 50;

    private final PsfModel model;
    private final Map<OpticalParameter, Double> known;
    private final Map<OpticalParameter, Double> used = new EnumMap<>(OpticalParameter.class);
    private final Set<OpticalParameter> missing = EnumSet.noneOf(OpticalParameter.class);

    /** What a fit to an image has put in the place of the pupil's figures; null if there was none. */
    private final PupilFigures fitted;

    /** The known figures are within their ranges. A PSF that is not deep is 2D, and needs no step. */
    public OpticsSettings(PsfModel chosen, Map<OpticalParameter, Double> known, boolean deep) {
        this.known = Map.copyOf(known);
        fitted = null;
        boolean mismatch =
                known.containsKey(DEPTH) || known.containsKey(FIRST_DEPTH) || known.containsKey(SAMPLE_INDEX);
        model = chosen != PsfModel.AUTO
                ? chosen
                : known.containsKey(STED_FACTOR) ? PsfModel.STED : mismatch ? PsfModel.GIBSON_LANNI : PsfModel.SCALAR;
        need(PIXEL);
        if (isShape()) {
            takeShape(deep && (model == PsfModel.GAUSSIAN || model == PsfModel.LORENTZIAN));
        } else {
            takeMicroscope(deep, mismatch);
        }
    }

    private OpticsSettings(OpticsSettings nominal, PupilFigures fitted) {
        model = nominal.model;
        known = nominal.known;
        used.putAll(nominal.used);
        missing.addAll(nominal.missing);
        this.fitted = fitted;
    }

    /** The same microscope with another pupil. Its settings stay those that were given. */
    public OpticsSettings with(PupilFigures pupil) {
        return new OpticsSettings(this, pupil);
    }

    public PupilFigures pupil() {
        return fitted != null ? fitted : givenPupil();
    }

    public PupilFigures givenPupil() {
        return new PupilFigures(
                used.getOrDefault(EFFECTIVE_NA, get(NA)),
                used.getOrDefault(SAMPLE_INDEX, get(IMMERSION)),
                get(variesWithDepth() ? FIRST_DEPTH : DEPTH),
                get(SPHERICAL));
    }

    /** Whether the depth of the pupil is that of the first slice, and others have their own. */
    public boolean variesWithDepth() {
        return used.containsKey(FIRST_DEPTH);
    }

    /** Whether figures were given that only a fit or a measurement yields. */
    public boolean hasMeasuredPupil() {
        return used.containsKey(EFFECTIVE_NA) || used.containsKey(SPHERICAL);
    }

    /** Computes PSFs in silence, for pixels of a voxel's proportions. */
    public PsfRun run(Voxel voxel) {
        return new PsfRun(this, voxel.y() / voxel.x(), done -> {});
    }

    /** Refuses figures that contradict each other, whatever the model. */
    public static void checkTogether(Map<OpticalParameter, Double> figures) {
        double na = figures.getOrDefault(NA, 0.0);
        double immersion = figures.getOrDefault(IMMERSION, Double.POSITIVE_INFINITY);
        if (na >= immersion) {
            throw new BadInputException("The numerical aperture (na " + text(na)
                    + ") must be below the refractive index of the immersion medium (immersion " + text(immersion)
                    + "). Both are written on the objective: check them.");
        }
        if (figures.containsKey(DEPTH) && figures.containsKey(FIRST_DEPTH)) {
            throw new BadInputException("depth and first-depth do not go together. depth gives one PSF to all slices, "
                    + "and first-depth one that changes from slice to slice.");
        }
        double effective = figures.getOrDefault(EFFECTIVE_NA, 0.0);
        if (effective > figures.getOrDefault(NA, effective)) {
            throw new BadInputException("effective-na (" + text(effective) + ") cannot exceed na (" + text(na) + ").");
        }
    }

    /** Such as "na (the objective's numerical aperture) and step (...)". */
    public static String list(Collection<OpticalParameter> figures) {
        List<String> words = figures.stream().map(OpticalParameter::explained).toList();
        int last = words.size() - 1;
        return (last > 0 ? String.join(", ", words.subList(0, last)) + " and " : "") + words.get(last);
    }

    public PsfModel model() {
        return model;
    }

    /** The figures that the model uses, in their order of declaration. */
    public Map<OpticalParameter, Double> figures() {
        return new EnumMap<>(used);
    }

    public Set<OpticalParameter> missing() {
        return EnumSet.copyOf(missing);
    }

    /** Whether a figure that was known has no effect. */
    public boolean ignores(OpticalParameter figure) {
        boolean sets = (figure == NA || figure == WAVELENGTH || figure == IMMERSION)
                && (used.containsKey(WIDTH) || model == PsfModel.TWO_PHOTON);
        return !used.containsKey(figure) && figure != STEP && !sets;
    }

    /** The model and its figures, by their names in the shell. */
    public Map<String, String> settings() {
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("model", model.toString());
        used.forEach((figure, value) -> settings.put(figure.toString(), text(value)));
        return settings;
    }

    /** The figures that were neither given nor needed, such as "pinhole 1, depth 0"; empty if there are none. */
    public String assumptions() {
        return used.keySet().stream()
                .filter(figure -> !known.containsKey(figure))
                .map(figure -> figure + " " + text(get(figure)))
                .collect(Collectors.joining(", "));
    }

    /** Refuses optics that are incomplete or impossible. */
    public void check() {
        if (!missing.isEmpty()) {
            throw new BadInputException("A " + model + " PSF needs " + list(missing) + ".");
        }
        if (known.containsKey(FIRST_DEPTH) && !variesWithDepth()) {
            throw new BadInputException("first-depth cannot be used with model " + model
                    + ", which has no index mismatch. Choose gibson-lanni, or the model of your microscope.");
        }

        if (isShape()) {
            if (get(WIDTH) < get(PIXEL) / 10) {
                throw new BadInputException(
                        "width (" + text(get(WIDTH)) + ") is far below pixel (" + text(get(PIXEL))
                                + "), which would be no blur at all. Both are in nanometres; with pixel 1, width is in pixels.");
            }
            return;
        }
        checkTogether(variesWithDepth() ? known : used);
        for (OpticalParameter side : List.of(PIXEL, STEP)) {
            if (used.containsKey(side) && get(side) < FINEST) {
                throw new BadInputException(side.explained() + " is " + text(get(side))
                        + ", far finer than light resolves. If that is in micrometres, write "
                        + text(1000 * get(side)) + ".");
            }
        }
        if (used.containsKey(STED_WAVELENGTH) && get(STED_WAVELENGTH) <= get(EXCITATION)) {
            throw new BadInputException("sted-wavelength (" + text(get(STED_WAVELENGTH))
                    + ") must be longer than excitation (" + text(get(EXCITATION)) + ").");
        }
        if (used.containsKey(PINHOLE) && get(EXCITATION) > get(WAVELENGTH)) {
            throw new BadInputException(
                    "excitation (" + text(get(EXCITATION)) + ") is longer than wavelength (" + text(get(WAVELENGTH))
                            + "), which is that of the emitted light. Swap them, or choose two-photon.");
        }
    }

    /** A detector array counts as one. */
    public static boolean hasPinhole(PsfModel model) {
        return model == PsfModel.CONFOCAL
                || model == PsfModel.SPINNING_DISK
                || model == PsfModel.STED
                || model == PsfModel.ISM;
    }

    public boolean isWidefield() {
        return model == PsfModel.SCALAR || model == PsfModel.GIBSON_LANNI || model == PsfModel.VECTORIAL;
    }

    double get(OpticalParameter figure) {
        return used.getOrDefault(figure, 0.0);
    }

    public boolean isShape() {
        return switch (model) {
            case GAUSSIAN, DISK, AIRY, LORENTZIAN, MOTION -> true;
            default -> false;
        };
    }

    /** Whether its PSF has one slice whatever the step. */
    public boolean isFlat() {
        return isShape() && get(AXIAL_WIDTH) == 0;
    }

    public Objective lens() {
        PupilFigures pupil = pupil();
        // Aberrations are measured along the stack, which a negative depth turns round.
        double path = pupil.spherical() * (pupil.depth() < 0 ? -1 : 1) * reference();
        return new Objective(pupil.na(), get(IMMERSION), pupil.sampleIndex(), Math.abs(pupil.depth()), path);
    }

    /** As it is labelled, and without a mismatch. */
    public Objective engravedLens() {
        return new Objective(get(NA), get(IMMERSION), get(IMMERSION), 0);
    }

    /** The wavelength in which aberrations are measured: the emitted one, or for two photons the exciting one. */
    public double reference() {
        return Math.max(get(WAVELENGTH), get(EXCITATION));
    }

    private void takeMicroscope(boolean deep, boolean mismatch) {
        need(NA);
        need(IMMERSION);
        if (deep) {
            need(STEP);
        }
        double emission = known.getOrDefault(WAVELENGTH, 0.0);
        if (model != PsfModel.TWO_PHOTON) {
            need(WAVELENGTH);
        } else if (emission >= INFRARED) {
            assume(EXCITATION, emission);
        } else {
            need(EXCITATION);
        }
        if (hasPinhole(model)) {
            assume(EXCITATION, emission);
            assume(PINHOLE, model == PsfModel.ISM ? ARRAY : 1);
        }
        if (model == PsfModel.STED) {
            need(STED_FACTOR);
            assume(
                    STED_WAVELENGTH,
                    DEPLETING_LASERS.stream()
                            .filter(line -> line >= emission + RED_TAIL)
                            .findFirst()
                            .orElse(emission + RED_TAIL));
            assume(STED_AXIAL, 0);
        }
        if (model == PsfModel.SPINNING_DISK) {
            assume(PINHOLE_SPACING, 5);
        }
        if (model == PsfModel.LIGHT_SHEET && deep) {
            need(SHEET);
        }
        Stream.of(EFFECTIVE_NA, SPHERICAL).filter(known::containsKey).forEach(this::need);
        if (model == PsfModel.GIBSON_LANNI || (mismatch && model != PsfModel.SCALAR)) {
            assume(SAMPLE_INDEX, WATER);
            assume(known.containsKey(FIRST_DEPTH) ? FIRST_DEPTH : DEPTH, 0);
        }
    }

    /** A peak without a width takes that of the widefield PSF. */
    private void takeShape(boolean deep) {
        boolean optical = known.containsKey(NA) && known.containsKey(WAVELENGTH);
        if (optical && model != PsfModel.DISK && model != PsfModel.MOTION) {
            assume(WIDTH, ShapePsf.AIRY_WIDTH * known.get(WAVELENGTH) / known.get(NA));
        } else {
            need(WIDTH);
        }
        if (deep && optical && known.containsKey(IMMERSION)) {
            checkTogether(known);
            Objective lens = new Objective(known.get(NA), known.get(IMMERSION), known.get(IMMERSION), 0);
            assume(AXIAL_WIDTH, 0.886 * lens.axialPeriod(known.get(WAVELENGTH)));
        } else if (deep) {
            need(AXIAL_WIDTH);
        }
        if (deep && used.getOrDefault(AXIAL_WIDTH, 1.0) > 0) {
            need(STEP);
        }
        if (model == PsfModel.MOTION) {
            assume(ANGLE, 0);
        }
    }

    private void need(OpticalParameter figure) {
        if (known.containsKey(figure)) {
            assume(figure, 0);
        } else {
            missing.add(figure);
        }
    }

    /** Figures are rounded as they are reported, so that the settings repeat the PSF exactly. */
    private void assume(OpticalParameter figure, double value) {
        used.put(figure, Double.parseDouble(text(known.getOrDefault(figure, value))));
    }

    /** The PSF as a function of further aberrations, for pixels of a voxel's proportions. */
    public AberratedPsf aberrated(Shape shape, Voxel voxel, Workers workers) {
        if (shape.nz() > 1 && !used.containsKey(STEP) && !isShape()) {
            throw new BadInputException("The PSF is 3D, so the optics need " + STEP.explained() + ".");
        }
        return run(voxel).aberrated(shape, workers);
    }
}
