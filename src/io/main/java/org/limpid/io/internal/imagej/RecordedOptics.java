package org.limpid.io.internal.imagej;

import static org.limpid.internal.imaging.psf.OpticalParameter.EXCITATION;
import static org.limpid.internal.imaging.psf.OpticalParameter.IMMERSION;
import static org.limpid.internal.imaging.psf.OpticalParameter.NA;
import static org.limpid.internal.imaging.psf.OpticalParameter.PINHOLE;
import static org.limpid.internal.imaging.psf.OpticalParameter.WAVELENGTH;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.restore.PsfModel;

/** The optics of one channel that an image's info records: from OME-XML, or as Bio-Formats leaves them in Fiji. */
public final class RecordedOptics {
    private static final String ZEISS_LENS = "Information\\|Instrument\\|Objective\\|";
    private static final String ZEISS_CHANNEL = "Information\\|Image\\|Channel\\|";
    private static final String LEICA = "Image\\|ATL(?:Confocal|Camera)SettingDefinition\\|";
    private static final String LEICA_PINHOLE = "Image\\|ATLConfocalSettingDefinition\\|PinholeAiry";
    private static final String FLUOVIEW_CHANNEL = "\\[Channel (\\d{1,2}) Parameters\\] ";

    private static final List<String> APERTURES = List.of(
            "OME LensNA",
            ZEISS_LENS + "LensNA",
            LEICA + "NumericalAperture",
            "Numerical ?Aperture",
            "dObjectiveNA",
            "Objective Lens na",
            "ObjectiveLens NAValue",
            "sensor s_params NumAperture");
    private static final List<String> INDICES = List.of(
            "OME RefractiveIndex",
            ZEISS_LENS + "ImmersionRefractiveIndex",
            "Information\\|Image\\|(?:ObjectiveSettings\\|)?RefractiveIndex",
            LEICA + "RefractionIndex",
            "Objective (?:Lens )?Refractive Index",
            "(?<!sample |specimen |medium )Refractive Index",
            "dRefractIndex1",
            "sensor s_params RefrInxLensMedium");
    private static final List<String> MEDIA =
            List.of("OME Immersion", ZEISS_LENS + "Immersion", LEICA + "Immersion", "Objective Lens immersion");
    private static final List<String> LENS_NAMES = List.of("Recording Objective");
    private static final List<String> EMISSIONS = List.of(
            "OME EmissionWavelength",
            ZEISS_CHANNEL + "EmissionWavelength",
            FLUOVIEW_CHANNEL + "EmissionWavelength",
            "Wavelength (\\d{1,2}) \\(in nm\\)");
    private static final List<String> EXCITATIONS = List.of(
            "OME ExcitationWavelength",
            ZEISS_CHANNEL + "ExcitationWavelength",
            FLUOVIEW_CHANNEL + "ExcitationWavelength");
    private static final List<String> PINHOLES = List.of(ZEISS_CHANNEL + "PinholeSizeAiry", LEICA_PINHOLE);
    private static final List<String> MODES =
            List.of("OME AcquisitionMode", ZEISS_CHANNEL + "AcquisitionMode", "Modality");

    private static final Pattern NUMBER = Pattern.compile("(\\d+(?:[.,]\\d*)?(?:[eE][+-]?\\d+)?)(?: *nm)?");

    /** As in "Plan-Apochromat 63x/1.40 Oil DIC". */
    private static final Pattern LENS_NAME = Pattern.compile("\\dx/(\\d[.,]\\d+) *(\\w*)");

    /** A pinhole of fewer micrometres is given as projected into the specimen. */
    private static final double SMALLEST_REAL_PINHOLE = 5;

    private final InfoText info;
    private final int channel;
    private final Map<OpticalParameter, Double> figures = new EnumMap<>(OpticalParameter.class);

    /** The channel is counted from 0. */
    public RecordedOptics(Hyperstack image, int channel) {
        info = new InfoText(image);
        this.channel = channel;
        put(NA, info.shared(APERTURES, reader(NA)).or(() -> inLensName(1, reader(NA))));
        put(
                IMMERSION,
                info.shared(INDICES, reader(IMMERSION))
                        .or(() -> info.shared(MEDIA, ImmersionMedium::index))
                        .or(() -> inLensName(2, word -> ImmersionMedium.index(word.equals("W") ? "water" : word))));
        put(WAVELENGTH, info.ofChannel(EMISSIONS, reader(WAVELENGTH), channel, false));
        put(EXCITATION, info.ofChannel(EXCITATIONS, reader(EXCITATION), channel, false));
        put(PINHOLE, info.ofChannel(PINHOLES, reader(PINHOLE), channel, true));
    }

    /** Those that are recorded and within their ranges. */
    public Map<OpticalParameter, Double> figures() {
        return new EnumMap<>(figures);
    }

    /** The model for the recorded kind of microscope. */
    public Optional<PsfModel> model() {
        Optional<String> mode = info.ofChannel(MODES, Optional::of, channel, true);
        Optional<PsfModel> model = mode.flatMap(RecordedOptics::modelOf);
        if (mode.isPresent() && model.isEmpty()) {
            info.doubts.add("there is no model for the mode \"" + mode.get() + "\"");
        }
        boolean scanned = mode.isEmpty()
                && info.shared(
                                List.of(LEICA_PINHOLE, "Recording Objective", "ObjectiveLens NAValue"),
                                text -> Optional.of(true))
                        .isPresent();
        return scanned ? Optional.of(PsfModel.CONFOCAL) : model;
    }

    /**
     * The pinhole's diameter in the specimen, in nanometres, where that follows from a size in micrometres. It does for a
     * spinning disk, which lies in the objective's image plane, but a scan head magnifies by a factor of its own.
     */
    public Optional<Double> projectedPinhole(boolean disk) {
        Optional<Double> size = info.ofChannel(List.of("OME PinholeSize"), RecordedOptics::positive, channel, true);
        if (size.isEmpty() || size.get() < SMALLEST_REAL_PINHOLE) {
            return size.map(micrometres -> 1000 * micrometres);
        }
        Optional<Double> projected = info.shared(List.of("OME NominalMagnification"), RecordedOptics::positive)
                .filter(magnification -> disk)
                .map(magnification -> 1000 * size.get() / magnification);
        if (projected.isEmpty()) {
            info.doubts.add("the pinhole of " + OpticalParameter.text(size.get())
                    + " micrometres cannot be put in Airy units without the magnification before it");
        }
        return projected;
    }

    /** Why recorded values were passed over so far, each as a clause. */
    public List<String> doubts() {
        return List.copyOf(info.doubts);
    }

    private static Optional<PsfModel> modelOf(String mode) {
        String words = mode.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
        if (words.contains("spinningdis")) {
            return Optional.of(PsfModel.SPINNING_DISK);
        } else if (words.contains("multiphoton")) {
            return Optional.of(PsfModel.TWO_PHOTON);
        } else if (words.contains("laserscan")) {
            return Optional.of(PsfModel.CONFOCAL);
        } else if (words.equals("spim")) {
            return Optional.of(PsfModel.LIGHT_SHEET);
        }
        return words.contains("widefield") ? Optional.of(PsfModel.AUTO) : Optional.empty();
    }

    private Optional<Double> inLensName(int group, Function<String, Optional<Double>> reader) {
        return info.shared(LENS_NAMES, name -> {
            Matcher parts = LENS_NAME.matcher(name);
            return parts.find() ? reader.apply(parts.group(group)) : Optional.empty();
        });
    }

    /** Microscopes write 0 or -1 for what they do not know. */
    private Function<String, Optional<Double>> reader(OpticalParameter figure) {
        return text -> {
            Optional<Double> value = positive(text);
            if (value.isPresent() ? !figure.allows(value.get()) : !text.matches("[-0.,]*|-1([.,]0*)?")) {
                info.doubts.add("\"" + text + "\" is no possible " + figure);
            }
            return value.filter(figure::allows);
        };
    }

    private static Optional<Double> positive(String text) {
        Matcher number = NUMBER.matcher(text);
        return number.matches()
                ? Optional.of(Double.parseDouble(number.group(1).replace(',', '.')))
                        .filter(value -> value > 0)
                : Optional.empty();
    }

    private void put(OpticalParameter figure, Optional<Double> value) {
        value.ifPresent(number -> figures.put(figure, number));
    }
}
