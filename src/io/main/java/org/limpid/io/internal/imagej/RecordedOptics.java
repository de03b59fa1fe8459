package org.limpid.io.internal.imagej;

import static org.limpid.internal.imaging.psf.OpticalParameter.EXCITATION;
import static org.limpid.internal.imaging.psf.OpticalParameter.IMMERSION;
import static org.limpid.internal.imaging.psf.OpticalParameter.NA;
import static org.limpid.internal.imaging.psf.OpticalParameter.PINHOLE;
import static org.limpid.internal.imaging.psf.OpticalParameter.STED_WAVELENGTH;
import static org.limpid.internal.imaging.psf.OpticalParameter.WAVELENGTH;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    private static final List<String> LENS_NAMES = List.of("Recording Objective", "OME Model", "wsObjectiveName");
    private static final List<String> ALL_LENSES = List.of("OME (?:Other )?LensNA", ZEISS_LENS + "LensNA");
    private static final List<String> EMISSIONS = List.of(
            "OME EmissionWavelength",
            ZEISS_CHANNEL + "EmissionWavelength",
            FLUOVIEW_CHANNEL + "EmissionWavelength",
            "Wavelength (\\d{1,2}) \\(in nm\\)",
            "OME EmissionBand");
    private static final List<String> EXCITATIONS = List.of(
            "OME ExcitationWavelength",
            ZEISS_CHANNEL + "ExcitationWavelength",
            FLUOVIEW_CHANNEL + "ExcitationWavelength");
    private static final List<String> PINHOLES = List.of(ZEISS_CHANNEL + "PinholeSizeAiry", LEICA_PINHOLE);
    private static final List<String> MODES =
            List.of("OME AcquisitionMode", ZEISS_CHANNEL + "AcquisitionMode", "Modality");

    private static final List<String> PINHOLE_SIZES = List.of("OME PinholeSize");
    private static final List<String> MAGNIFICATIONS = List.of("OME NominalMagnification");

    /** What only a confocal records. */
    private static final List<String> SCANNERS = List.of(LEICA_PINHOLE, "dPinholeDiameter", "ObjectiveLens NAValue");

    private static final List<String> CHANNEL_TYPES = List.of(ZEISS_CHANNEL + "ChannelType");
    private static final List<String> DEPLETIONS = List.of(LEICA + "IsSTEDActive");
    private static final List<String> DEPLETING_LINES = List.of(LEICA + "(?:\\w+\\|)*STED_DepletionLine\\|Wavelength");
    private static final List<String> SHEARS = List.of("Information\\|Image\\|(?:Dimensions\\|)?Z\\|ZAxisShear");
    private static final List<String> SCAN_MODES = List.of(LEICA + "ScanMode");
    private static final List<String> HISTORIES = List.of("Title", "(?:Earlier )?Limpid[_ ]command");

    /** ZEN attaches a PSF to an image when it deconvolves it. */
    private static final List<String> ZEISS_PSF = List.of("Information\\|Processing\\|PSF\\|NAObjective");

    private static final Pattern KEYS = Pattern.compile(
            Stream.of(
                            APERTURES,
                            INDICES,
                            MEDIA,
                            LENS_NAMES,
                            ALL_LENSES,
                            EMISSIONS,
                            EXCITATIONS,
                            PINHOLES,
                            MODES,
                            PINHOLE_SIZES,
                            MAGNIFICATIONS,
                            SCANNERS,
                            CHANNEL_TYPES,
                            DEPLETIONS,
                            DEPLETING_LINES,
                            SHEARS,
                            SCAN_MODES,
                            HISTORIES,
                            ZEISS_PSF)
                    .flatMap(List::stream)
                    .collect(Collectors.joining("|", "(?:^| )(?:", ")")),
            Pattern.CASE_INSENSITIVE);

    private static final Pattern NUMBER = Pattern.compile("(\\d+(?:[.,]\\d*)?(?:[eE][+-]?\\d+)?)(?: *nm)?");

    /** As in "Plan-Apochromat 63x/1.40 Oil DIC". */
    private static final Pattern LENS_NAME = Pattern.compile("\\dx(?:/(\\d[.,]\\d+))? *(\\w*)");

    /** A pinhole of fewer micrometres is given as projected into the specimen. */
    private static final double SMALLEST_REAL_PINHOLE = 5;

    private final InfoText info;
    private final int channel;
    private final Map<OpticalParameter, Double> figures = new EnumMap<>(OpticalParameter.class);

    /** The channel is counted from 0. */
    public RecordedOptics(Hyperstack image, int channel) {
        info = new InfoText(image, KEYS);
        this.channel = channel;
        // Of a light sheet's lenses, the one that detects has the greatest aperture.
        boolean sheet = info.all(MODES, RecordedOptics::modelOf).contains(PsfModel.LIGHT_SHEET);
        put(
                NA,
                info.all(sheet ? ALL_LENSES : List.of(), reader(NA)).stream()
                        .max(Comparator.naturalOrder())
                        .or(() -> info.shared(APERTURES, reader(NA)))
                        .or(() -> inLensName(1, reader(NA))));
        put(
                IMMERSION,
                info.shared(INDICES, text -> reader(IMMERSION).apply(text).filter(this::suitsAperture))
                        .or(() -> info.shared(MEDIA, ImmersionMedium::index))
                        .or(() -> inLensName(2, word -> ImmersionMedium.index(word.matches("WI?") ? "water" : word))));
        put(WAVELENGTH, info.ofChannel(EMISSIONS, reader(WAVELENGTH), channel, false));
        put(EXCITATION, info.ofChannel(EXCITATIONS, reader(EXCITATION), channel, false));
        // A microscope lists all of its depleting lasers, which tell which was used only if there is one.
        List<Double> lines = info.all(DEPLETING_LINES, RecordedOptics::positive);
        put(
                STED_WAVELENGTH,
                lines.stream()
                        .findFirst()
                        .filter(line -> Set.copyOf(lines).size() == 1 && STED_WAVELENGTH.allows(line)));
        put(PINHOLE, info.ofChannel(PINHOLES, reader(PINHOLE), channel, true));
    }

    /** Those that are recorded and within their ranges. */
    public Map<OpticalParameter, Double> figures() {
        return new EnumMap<>(figures);
    }

    /** The model for the recorded kind of microscope. A pinhole means a confocal, unless another kind that has one is named. */
    public Optional<PsfModel> model() {
        Optional<String> mode =
                info.ofChannel(MODES, text -> Optional.of(text).filter(word -> !word.equals("Other")), channel, true);
        Optional<PsfModel> model = mode.flatMap(RecordedOptics::modelOf);
        if (mode.isPresent() && model.isEmpty()) {
            info.doubts.add("there is no model for the mode \"" + mode.get() + "\"");
        }
        if (info.all(SCAN_MODES, Optional::of).stream().anyMatch(scan -> scan.startsWith("xz"))) {
            info.doubts.add(
                    "its planes are sections along z, which a computed PSF does not suit until they are resliced");
        }
        if (info.all(DEPLETIONS, Optional::of).contains("1")) {
            return Optional.of(PsfModel.STED);
        } else if (!info.all(CHANNEL_TYPES, RecordedOptics::modelOf).isEmpty()
                && info.ofChannel(CHANNEL_TYPES, Optional::of, channel, true)
                        .flatMap(RecordedOptics::modelOf)
                        .isPresent()) {
            return Optional.of(PsfModel.ISM);
        } else if (model.filter(named -> named != PsfModel.AUTO).isPresent()) {
            return model;
        }
        // Where a channel is said to be widefield, another channel's pinhole does not count.
        boolean scanned = info.ofChannel(PINHOLE_SIZES, RecordedOptics::positive, channel, model.isEmpty())
                        .isPresent()
                || (model.isEmpty()
                        && !(info.all(SCANNERS, RecordedOptics::positive).isEmpty()
                                && info.all(List.of("Recording Objective"), Optional::of)
                                        .isEmpty()));
        return scanned ? Optional.of(PsfModel.CONFOCAL) : model;
    }

    /** The program that has deconvolved the image already, by its metadata. */
    public Optional<String> deconvolvedBy() {
        List<String> history = info.all(HISTORIES, Optional::of);
        if (history.stream().anyMatch(step -> step.matches("deconvolve|blind|semiblind"))) {
            return Optional.of("Limpid");
        } else if (history.stream().anyMatch(step -> step.startsWith("DECON"))) {
            return Optional.of("softWoRx");
        }
        return info.all(ZEISS_PSF, Optional::of).stream().findFirst().map(any -> "ZEN");
    }

    /** Whether ZEN has marked it as a lattice light sheet's stack that is yet to be deskewed. */
    public boolean isSkewed() {
        return info.all(SHEARS, Optional::of).contains("Skew60");
    }

    /** Microscopes write the index of air where they know none. */
    private boolean suitsAperture(double index) {
        boolean suits = index >= figures.getOrDefault(NA, 0.0);
        if (!suits) {
            info.doubts.add("an immersion of index " + OpticalParameter.text(index) + " does not allow the aperture "
                    + OpticalParameter.text(figures.get(NA)));
        }
        return suits;
    }

    /**
     * The pinhole's diameter in the specimen, in nanometres, where that follows from a size in micrometres. It does for a
     * spinning disk, which lies in the objective's image plane, but a scan head magnifies by a factor of its own.
     */
    public Optional<Double> projectedPinhole(boolean disk) {
        Optional<Double> size = info.ofChannel(PINHOLE_SIZES, RecordedOptics::positive, channel, true);
        if (size.isEmpty() || size.get() < SMALLEST_REAL_PINHOLE) {
            return size.map(micrometres -> 1000 * micrometres);
        }
        Optional<Double> projected = info.shared(MAGNIFICATIONS, RecordedOptics::positive)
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
        if (words.equals("sted")) {
            return Optional.of(PsfModel.STED);
        } else if (words.contains("sheppardsum") || words.equals("airyscansr")) {
            return Optional.of(PsfModel.ISM);
        } else if (words.contains("spinningdis")) {
            return Optional.of(PsfModel.SPINNING_DISK);
        } else if (words.contains("multiphoton")) {
            return Optional.of(PsfModel.TWO_PHOTON);
        } else if (words.contains("laserscan")) {
            return Optional.of(PsfModel.CONFOCAL);
        } else if (words.equals("spim") || words.contains("lightsheet")) {
            return Optional.of(PsfModel.LIGHT_SHEET);
        }
        return words.contains("widefield") ? Optional.of(PsfModel.AUTO) : Optional.empty();
    }

    private Optional<Double> inLensName(int group, Function<String, Optional<Double>> reader) {
        return info.shared(LENS_NAMES, name -> {
            Matcher parts = LENS_NAME.matcher(name);
            return parts.find() && parts.group(group) != null ? reader.apply(parts.group(group)) : Optional.empty();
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
