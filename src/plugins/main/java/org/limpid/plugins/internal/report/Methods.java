package org.limpid.plugins.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.run.Remark;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.restore.PsfForm;

/** A paragraph for a paper's methods, which says what a run really did, and the works to cite for it. */
final class Methods {
    private static final String VMILAN =
            "Bonettini S, Loris I, Porta F, Prato M, Rebegoldi S. On the convergence of a linesearch based proximal-gradient method for nonconvex optimization. Inverse Problems.";
    private static final String STEPS =
            "Porta F, Loris I. On some steplength approaches for proximal algorithms. Applied Mathematics and Computation 253, 345 (2015). doi:10.1016/j.amc.2014.12.079";
    private static final String BLIND =
            "Cornelio A, Porta F, Prato M. A convergent least-squares regularized blind deconvolution approach. Applied Mathematics and Computation 259, 173 (2015). doi:10.1016/j.amc.2015.02.048";
    private static final String SEMI_BLIND =
            "Beck A, Sabach S, Teboulle M. An alternating semiproximal method for nonconvex regularized structured total least squares problems. SIAM Journal on Matrix Analysis and Applications 37 (2016).";
    private static final String SPARSE =
            "Elad M, Matalon B, Zibulevsky M. Coordinate and subspace optimization methods for linear least squares with non-quadratic regularization (2006).";

    /** By the model of the PSF or the solver that they are the source of. */
    private static final Map<String, String> SOURCES = Map.of(
            "scalar",
            "Born M, Wolf E. Principles of Optics, 7th edition. Cambridge University Press (1999).",
            "gibson-lanni",
            "Gibson SF, Lanni F. Experimental test of an analytical model of aberration in an oil-immersion objective lens used in three-dimensional light microscopy. Journal of the Optical Society of America A 9, 154 (1992).",
            "vectorial",
            "Richards B, Wolf E. Electromagnetic diffraction in optical systems II. Proceedings of the Royal Society of London A 253, 358 (1959).",
            "sted",
            "Harke B, Keller J, Ullal CK, Westphal V, Sch\u00f6nle A, Hell SW. Resolution scaling in STED microscopy. Optics Express 16, 4154 (2008).",
            "ism",
            "Sheppard CJR, Mehta SB, Heintzmann R. Superresolution by image scanning microscopy using pixel reassignment. Optics Letters 38, 2889 (2013).",
            "rl",
            "Richardson WH. Bayesian-based iterative method of image restoration. Journal of the Optical Society of America 62, 55 (1972).",
            "vmilan",
            VMILAN,
            "sgp",
            VMILAN,
            "pam",
            STEPS,
            "pkm",
            STEPS);

    private static final Map<String, String> SOLVERS = Map.of(
            "cg", "projected conjugate gradients",
            "vmilan", "the variable metric inexact line-search algorithm (VMILAn)",
            "sgp", "scaled gradient projection",
            "rl", "the Richardson-Lucy method",
            "spa", "the alternating semiproximal method (SPA)");

    private static final Map<String, String> NOISES =
            Map.of("poisson", "Poisson", "gaussian", "Gaussian", "mixed", "Poisson-Gaussian", "cauchy", "Cauchy");

    /** How each figure of the optics is named, in the order in which they are given. */
    private static final List<List<String>> OPTICS = List.of(
            List.of("na", "NA %s"),
            List.of("immersion", "immersion index %s"),
            List.of("wavelength", "emission %s nm"),
            List.of("excitation", "excitation %s nm"),
            List.of("pinhole", "pinhole %s Airy units"),
            List.of("pinhole-spacing", "pinholes %s diameters apart"),
            List.of("sheet", "sheet %s nm"),
            List.of("effective-na", "effective NA %s"),
            List.of("spherical", "spherical aberration %s waves RMS"),
            List.of("sample-index", "specimen index %s"),
            List.of("depth", "depth %s nm"),
            List.of("first-depth", "varying along z from a depth of %s nm"),
            List.of("sted-factor", "STED saturation factor %s"),
            List.of("sted-wavelength", "depletion at %s nm"),
            List.of("sted-axial", "axial share of the depletion %s"),
            List.of("width", "width %s nm"),
            List.of("axial-width", "axial width %s nm"),
            List.of("angle", "angle %s degrees"));

    /** The sentence for each option of the layout. */
    private static final List<List<String>> LAYOUT = List.of(
            List.of("thickness", "The image was taken as the one measured plane of a specimen %s nm thick."),
            List.of("skew", "The stack was restored as it was acquired, skewed by a stage scan at %s degrees."),
            List.of("shift", "A chromatic shift of %s nm was removed as part of the PSF."),
            List.of("upsample", "The specimen was solved for on %s samples in each voxel."));

    private final Report report;
    private final String command;
    private final List<String> sentences = new ArrayList<>();
    private final Set<String> references = new LinkedHashSet<>();

    private Methods(Report report) {
        this.report = report;
        command = report.root().get("command").getAsString();
    }

    static Methods of(Report report) {
        Methods methods = new Methods(report);
        methods.write();
        return methods;
    }

    /** On one line, with the references at its end. */
    String paragraph() {
        List<String> papers = references().subList(1, references.size());
        return String.join(" ", sentences) + (papers.isEmpty() ? "" : " References: " + String.join(" ", papers));
    }

    List<String> references() {
        return List.copyOf(references);
    }

    private void write() {
        references.add(
                "Limpid " + Report.version() + ", an ImageJ plugin suite for the restoration of microscope images.");
        sentences.add("Images"
                + report.voxel()
                        .filter(VoxelSize::metric)
                        .map(voxel -> " with voxels of " + voxel)
                        .orElse("")
                + switch (command) {
                    case "denoise" -> " were denoised";
                    case "blind" -> " were restored by blind deconvolution";
                    case "semiblind" -> " were restored by semi-blind deconvolution";
                    default -> " were deconvolved";
                }
                + " with Limpid " + Report.version() + ".");
        for (ChannelSummary channel : report.summaries()) {
            Map<String, String> settings = report.settings(channel.channel() - 1);
            String lead = report.channels() > 1 ? "In channel " + channel.channel() + ", the " : "The ";
            if (command.equals("denoise")) {
                denoising(lead, settings);
            } else {
                sentences.add(lead + psf(channel.channel() - 1, settings));
                LAYOUT.stream()
                        .filter(option -> settings.containsKey(option.get(0)))
                        .forEach(option -> sentences.add(option.get(1).replace("%s", settings.get(option.get(0)))));
                deconvolution(channel, settings);
            }
            if (report.remarks(channel.channel() - 1).stream()
                    .anyMatch(remark -> remark.kind() == Remark.Kind.REPAIRED)) {
                sentences.add("Faults of the acquisition were allowed for, as the report lists them.");
            }
        }
        if (report.summaries().size() < report.channels()) {
            sentences.add("The other channels were left unchanged.");
        }
        if (report.root().has("tuning")) {
            sentences.add(
                    "These settings were chosen once, on a sample of the experiment's files, and each file kept its own background.");
        }
        if (report.root().has("tile")) {
            sentences.add("Volumes were processed in overlapping tiles of "
                    + report.root().get("tile").getAsString() + " voxels.");
        }
    }

    private String psf(int channel, Map<String, String> settings) {
        String source = settings.containsKey("model")
                ? "point spread function (PSF) was computed by the " + settings.get("model") + " model ("
                        + figures(settings) + ")"
                : "point spread function (PSF) was supplied as an image";
        Map<String, String> fitted = new HashMap<>();
        report.entry(channel)
                .getAsJsonObject("estimates")
                .asMap()
                .forEach((name, value) ->
                        fitted.put(name.equals("na") ? "effective-na" : name, Numbers.text(value.getAsNumber())));
        if (!figures(fitted).isEmpty()) {
            return source + " and refined on the image (" + figures(fitted) + ").";
        } else if (command.equals("deconvolve")) {
            return source + ".";
        }
        boolean pupil = PsfForm.PUPIL.toString().equals(settings.get("psf-model"));
        if (!pupil && (command.equals("blind") || Objects.equals(settings.get("solver"), "spa"))) {
            references.add(command.equals("blind") ? BLIND : SEMI_BLIND);
        }
        return source
                + (report.volumes(channel)
                                .allMatch(volume -> volume.get("psf-kept").getAsBoolean())
                        ? ", and kept, as no estimate from the image was better."
                        : pupil
                                ? ", and its aberrations were estimated from the image."
                                : ", and then corrected by an estimate from the image.");
    }

    private static String figures(Map<String, String> settings) {
        return OPTICS.stream()
                .filter(figure -> settings.containsKey(figure.get(0)))
                .map(figure -> figure.get(1).replace("%s", settings.get(figure.get(0))))
                .collect(Collectors.joining(", "));
    }

    private void deconvolution(ChannelSummary channel, Map<String, String> settings) {
        String solver = settings.getOrDefault("solver", "");
        boolean searched =
                !report.entry(channel.channel() - 1).getAsJsonArray("search").isEmpty();
        boolean learned = channel.prior().equals("learned");
        String prior = channel.prior().isEmpty() || channel.prior().equals("none")
                ? settings.containsKey("constraint")
                        ? "a bound of " + settings.get("bound") + " on the " + settings.get("constraint") + " norm"
                        : "no prior"
                : "the " + channel.prior() + " prior at weight " + rounded(channel.weight())
                        + (searched && !learned ? ", which was chosen by cross-validation on held-out pixels" : "");
        sentences.add(
                "The noise was modelled as " + NOISES.getOrDefault(settings.getOrDefault("noise", "gaussian"), "custom")
                        + " (gain " + rounded(settings.get("gain")) + ", offset " + rounded(settings.get("offset"))
                        + ", background " + rounded(settings.get("background")) + " in photons), with " + prior + ".");
        sentences.add("The problem was solved by "
                + SOLVERS.getOrDefault(solver, "the " + solver.toUpperCase(Locale.ROOT) + " method") + " in "
                + (report.frames() > 1 || report.root().has("tile") ? "at most " : "") + channel.iterations()
                + " iterations.");
        if (learned) {
            sentences.add(
                    "From that result a convolutional network, trained on simulated and public micrographs, predicted the "
                            + "specimen, and the data were fitted once more under a penalty on the distance from it.");
        }
        Stream.of("model", "solver")
                .map(name -> SOURCES.get(settings.getOrDefault(name, "")))
                .filter(Objects::nonNull)
                .forEach(references::add);
        if (Objects.equals(settings.get("steplength"), "ritz")) {
            references.add(STEPS);
        }
        if (channel.prior().equals("wavelet")) {
            references.add(SPARSE);
        }
    }

    private void denoising(String lead, Map<String, String> settings) {
        String noise = lead + "noise was modelled as "
                + NOISES.getOrDefault(settings.getOrDefault("noise", "gaussian"), "custom");
        if (!settings.containsKey("frame")) {
            sentences.add(noise + ", and found too weak to remove.");
            return;
        }
        List<String> frames = new ArrayList<>(List.of(settings.get("frame").split("\\+", -1)));
        List<String> steps = new ArrayList<>();
        if (settings.containsKey("neighbours")) {
            steps.add("a mean, allowing for motion, with up to " + settings.get("neighbours")
                    + " time points to each side");
        }
        if (frames.remove("learned")) {
            steps.add("a convolutional network that was trained on simulated and public micrographs");
        }
        if (!frames.isEmpty()) {
            references.add(SPARSE);
            steps.add("shrinkage in the " + String.join("+", frames) + " frame, with " + settings.get("iterations")
                    + " iterations of " + settings.get("solver").toUpperCase(Locale.ROOT));
        }
        sentences.add(noise + ", and removed by " + String.join(" and then ", steps)
                + (frames.isEmpty() ? ", with" : " and") + " a smoothing of " + settings.get("smoothing") + ".");
    }

    private static String rounded(String number) {
        return OpticalParameter.text(Double.parseDouble(number), 3);
    }
}
