package org.limpid.plugins.internal.option;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.run.ChannelOptics;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.plugins.internal.run.GivenOptics;
import org.limpid.plugins.internal.run.PerChannel;
import org.limpid.restore.PsfModel;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;

/** A command that can compute a PSF, from these options and from an image's metadata. */
public abstract class OpticsCommand extends ReadingCommand {
    @Parameter(
            label = "Microscope (model)",
            persist = false,
            required = false,
            choices = {
                "auto",
                "scalar",
                "gibson-lanni",
                "vectorial",
                "confocal",
                "spinning-disk",
                "two-photon",
                "light-sheet",
                "gaussian",
                "disk",
                "airy",
                "lorentzian",
                "motion",
                "sted",
                "ism"
            },
            attrs = {
                @Attr(name = Numbers.AUTO, value = "as recorded, or widefield"),
                @Attr(name = "scalar", value = "widefield"),
                @Attr(name = "gibson-lanni", value = "widefield, deep in the specimen"),
                @Attr(name = "vectorial", value = "widefield, high aperture"),
                @Attr(name = "ism", value = "image scanning: Airyscan, rescan")
            },
            style = EACH,
            description =
                    "How the PSF is computed. scalar, gibson-lanni and vectorial are widefield. auto takes the kind of microscope from the metadata, or else is scalar; gibson-lanni if there is a depth or a sample index.")
    private String model = Numbers.AUTO;

    @Parameter(
            label = "Numerical aperture",
            persist = false,
            required = false,
            description = "The objective's numerical aperture, such as 1.4. auto takes it from the metadata.")
    private String na = Numbers.AUTO;

    @Parameter(
            label = "Emission (nm)",
            persist = false,
            required = false,
            style = EACH,
            description =
                    "The wavelength of the emitted light in nanometres, such as 520. auto takes it from the metadata.")
    private String wavelength = Numbers.AUTO;

    @Parameter(
            label = "Immersion",
            persist = false,
            required = false,
            attrs = {
                @Attr(name = Numbers.AUTO),
                @Attr(name = "air"),
                @Attr(name = "water"),
                @Attr(name = "silicone"),
                @Attr(name = "glycerol"),
                @Attr(name = "oil")
            },
            description =
                    "air, water, silicone, glycerol, oil, or the medium's refractive index. auto takes it from the metadata.")
    private String immersion = Numbers.AUTO;

    @Parameter(label = "Pixel (nm)", persist = false, required = false, description = PIXEL_HELP)
    private String pixel = Numbers.AUTO;

    @Parameter(label = "Step (nm)", persist = false, required = false, description = STEP_HELP)
    private String step = Numbers.AUTO;

    @Parameter(
            label = "Excitation (nm)",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "The laser's wavelength for confocal, spinning-disk, sted, ism and two-photon. auto takes it from the metadata, or else is the emission's; for two-photon, only if that is 680 or more.")
    private String excitation = Numbers.AUTO;

    @Parameter(
            label = "Pinhole (Airy units)",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "The pinhole's diameter for confocal, spinning-disk and sted, or the detector's for ism. auto takes it from the metadata, or else is 1, and 1.25 for ism.")
    private String pinhole = Numbers.AUTO;

    @Parameter(
            label = "Pinhole spacing",
            persist = false,
            required = false,
            style = MICROSCOPE,
            description = "The distance between the pinholes of a spinning disk, in their diameters. auto is 5.")
    private String pinholeSpacing = Numbers.AUTO;

    @Parameter(
            label = "Sample index",
            persist = false,
            required = false,
            style = SPECIMEN + EACH,
            description =
                    "The refractive index of the specimen, or a medium's name. auto is water for gibson-lanni or if there is a depth; otherwise that of the immersion.")
    private String sampleIndex = Numbers.AUTO;

    @Parameter(
            label = "Depth (nm)",
            persist = false,
            required = false,
            style = SPECIMEN + EACH,
            description =
                    "The distance of the structures from the coverslip, in nanometres; negative if the slices run towards the coverslip. auto is 0.")
    private String depth = Numbers.AUTO;

    @Parameter(
            label = "Effective aperture",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "The numerical aperture that is really filled, as a refinement has found it. The PSF is then not refined again. auto is na.")
    private String effectiveNa = Numbers.AUTO;

    @Parameter(
            label = "Spherical (waves)",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "Spherical aberration in waves RMS, as a refinement has found it. The PSF is then not refined again. auto is 0.")
    private String spherical = Numbers.AUTO;

    @Parameter(
            label = "Light sheet (nm)",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description = "The thickness of the light sheet at half its intensity, in nanometres.")
    private String sheet = Numbers.AUTO;

    @Parameter(
            label = "STED saturation factor",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "For sted: the factor s by which the focus is sqrt(1 + s) times as narrow as the confocal one, mostly 5 to 50. Measure both widths on beads.")
    private String stedFactor = Numbers.AUTO;

    @Parameter(
            label = "STED laser (nm)",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "The wavelength of the depleting laser. auto takes it from the metadata, or else is the first of 592, 660 and 775 that lies 50 beyond the emission.")
    private String stedWavelength = Numbers.AUTO;

    @Parameter(
            label = "STED 3D share",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description = "The share of the depleting power, from 0 to 1, that narrows the focus along z. auto is 0.")
    private String stedAxial = Numbers.AUTO;

    @Parameter(
            label = "Shape width (nm)",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "The full width at half maximum of gaussian, airy and lorentzian, for which auto is that of the optics; the diameter of disk; the length of motion. With pixel 1 it is in pixels.")
    private String width = Numbers.AUTO;

    @Parameter(
            label = "Shape axial width (nm)",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description =
                    "The full width at half maximum along z of gaussian and lorentzian. auto is that of the optics; 0 gives a flat PSF.")
    private String axialWidth = Numbers.AUTO;

    @Parameter(
            label = "Motion angle",
            persist = false,
            required = false,
            style = MICROSCOPE + EACH,
            description = "The direction of motion, in degrees anticlockwise from x. auto is 0.")
    private String angle = Numbers.AUTO;

    /** Refuses optics that are impossible whatever the image. */
    protected final void checkOptics() {
        givenOptics();
    }

    /** The optics that were given for each of some channels. */
    protected final PerChannel<GivenOptics> givenOptics(Channels channels) {
        return each(OpticsCommand.class, channels).map(OpticsCommand::givenOptics);
    }

    /** The optics that a dialog shows, as far as they are known; empty if no PSF is computed. */
    protected Optional<ChannelOptics> knownOptics() {
        return Optional.empty();
    }

    /** The text of the option first-depth, for the command that has it. */
    protected String firstDepth() {
        return Numbers.AUTO;
    }

    protected final GivenOptics givenOptics() {
        Map<OpticalParameter, String> texts = new EnumMap<>(OpticalParameter.class);
        texts.put(OpticalParameter.NA, na);
        texts.put(OpticalParameter.WAVELENGTH, wavelength);
        texts.put(OpticalParameter.IMMERSION, immersion);
        texts.put(OpticalParameter.PIXEL, pixel);
        texts.put(OpticalParameter.STEP, step);
        texts.put(OpticalParameter.EXCITATION, excitation);
        texts.put(OpticalParameter.PINHOLE, pinhole);
        texts.put(OpticalParameter.PINHOLE_SPACING, pinholeSpacing);
        texts.put(OpticalParameter.SAMPLE_INDEX, sampleIndex);
        texts.put(OpticalParameter.DEPTH, depth);
        texts.put(OpticalParameter.EFFECTIVE_NA, effectiveNa);
        texts.put(OpticalParameter.SPHERICAL, spherical);
        texts.put(OpticalParameter.SHEET, sheet);
        texts.put(OpticalParameter.STED_FACTOR, stedFactor);
        texts.put(OpticalParameter.STED_WAVELENGTH, stedWavelength);
        texts.put(OpticalParameter.STED_AXIAL, stedAxial);
        texts.put(OpticalParameter.FIRST_DEPTH, firstDepth());
        texts.put(OpticalParameter.WIDTH, width);
        texts.put(OpticalParameter.AXIAL_WIDTH, axialWidth);
        texts.put(OpticalParameter.ANGLE, angle);
        return new GivenOptics(constant(PsfModel.class, model), texts);
    }
}
