package org.limpid.internal.imaging.refine;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PupilFigures;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Refinement;

/** The step of tuning that holds a PSF against the image: it refines a computed one, and warns of any that is wrong. */
public final class PsfRefinement {
    /** About so many PSFs are tried in a fit. */
    private static final double USUAL_STEPS = 20;

    private PsfRefinement() {}

    /**
     * The instrument to restore with. Its PSF has the size of the given one.
     *
     * @param given prepared for the image
     * @param voxel in any unit
     */
    public static Instrument of(
            List<Observation> frames,
            Instrument given,
            Voxel voxel,
            Refinement refinement,
            Workers workers,
            Remarks remarks) {
        if (given.layout().skew().exists()) {
            // All other evidence takes the stack for upright.
            SkewEvidence.check(frames, given.layout().skew(), voxel, remarks);
            return given;
        }
        Optional<OpticsSettings> optics = given.optics();
        boolean fitted = fits(given, refinement);
        Optional<PsfEvidence> evidence = PsfEvidence.of(
                frames,
                given.psf().shape().nz() > 1 ? given.centredPsf() : given.psf(),
                optics.map(known -> known.run(voxel).voxel()).orElse(voxel),
                fitted,
                workers);
        if (evidence.isEmpty() || holdsExcess(evidence.get(), given, remarks)) {
            return given;
        }
        if (evidence.get().isBlurrierThanPsf()) {
            remarks.warn(
                    Remark.Kind.IMAGE_BLURRED,
                    "The image has far less fine detail than the PSF passes, so little can be gained. It is out of "
                            + "focus, was smoothed or enlarged, or shows a specimen without sharp edges; or the PSF is "
                            + "too narrow. " + whatToCheck(given));
        }
        Instrument refined = optics.filter(known -> fitted)
                .flatMap(known -> refined(evidence.get(), known, given, voxel, remarks))
                .orElse(given);
        if ((refined.equals(given) || optics.orElseThrow().variesWithDepth())
                && evidence.get().isPsfMirrored()) {
            remarks.warn(
                    Remark.Kind.PSF_MIRRORED,
                    "The PSF suits the image clearly better when mirrored along z, as if their slices ran in opposite "
                            + "directions. "
                            + (optics.isPresent()
                                    ? optics.get().variesWithDepth()
                                            ? "Check first-depth, which is negative if the slices run towards the coverslip."
                                            : "Change the sign of depth."
                                    : "Reverse its slices (Image > Stacks > Tools > Reverse)."));
        }
        return refined;
    }

    /** Whether an instrument's pupil is fitted, or its PSF only checked. */
    public static boolean fits(Instrument given, Refinement refinement) {
        return refinement == Refinement.AUTO
                && given.psf().shape().nz() > 1
                && !given.layout().skew().exists()
                && given.optics()
                        .filter(known ->
                                !known.isShape() && !known.hasMeasuredPupil() && known.model() != PsfModel.STED)
                        .isPresent();
    }

    /** What was fitted of an instrument's pupil, by the names in reports; empty if it is as given. */
    public static Map<String, Double> estimates(Instrument instrument) {
        return instrument.optics().map(PsfRefinement::figures).orElse(Map.of());
    }

    private static Map<String, Double> figures(OpticsSettings optics) {
        PupilFigures given = optics.givenPupil();
        PupilFigures fitted = optics.pupil();
        Map<String, Double> figures = new LinkedHashMap<>();
        if (!fitted.equals(given)) {
            figures.put("na", fitted.na());
            figures.put("spherical", fitted.spherical());
            if (fitted.depth() != given.depth()) {
                figures.put("sample-index", fitted.sampleIndex());
                figures.put("depth", fitted.depth());
            }
        }
        return figures;
    }

    /** Such as "an effective aperture of 1.23 rather than 1.4". */
    private static List<String> findings(OpticsSettings optics) {
        PupilFigures given = optics.givenPupil();
        PupilFigures fitted = optics.pupil();
        List<String> found = new ArrayList<>();
        if (fitted.na() != given.na()) {
            found.add("an effective aperture of " + Words.number(fitted.na()) + " rather than "
                    + Words.number(given.na()));
        }
        if (fitted.spherical() != 0) {
            found.add(Words.number(fitted.spherical()) + " waves RMS of spherical aberration");
        }
        if (fitted.depth() != given.depth()) {
            found.add("an index mismatch like that of sample-index " + Words.number(fitted.sampleIndex()) + " at depth "
                    + Words.number(fitted.depth()));
        }
        return found;
    }

    /** Warns if so. No pupil explains such an image. */
    private static boolean holdsExcess(PsfEvidence evidence, Instrument given, Remarks remarks) {
        if (evidence.wasSharpened()) {
            remarks.warn(
                    Remark.Kind.PROCESSED,
                    "The image holds detail that the PSF cannot pass, and lacks a camera's noise. It was probably "
                            + "deconvolved or resampled before, and the result may ring. Restore the raw image.");
            return true;
        }
        if (evidence.isSharperThanPsf()) {
            remarks.warn(
                    Remark.Kind.PSF_TOO_WIDE,
                    "The image holds detail that the PSF cannot pass, so the result may ring or break into spikes. "
                            + "The PSF is too wide, the pixel size is wrong, or the image was deconvolved before"
                            + (given.psf().shape().nz() > 1 ? "; or the specimen lies outside the stack. " : ". ")
                            + whatToCheck(given));
            return true;
        }
        return false;
    }

    private static String whatToCheck(Instrument given) {
        return given.optics().isPresent()
                ? "Check the pixel size, the step, na, the wavelength and the model."
                : "Check that the PSF is for this objective, wavelength and voxel size.";
    }

    private static Optional<Instrument> refined(
            PsfEvidence evidence, OpticsSettings optics, Instrument given, Voxel voxel, Remarks remarks) {
        AtomicInteger steps = new AtomicInteger();
        Runnable beforeEachStep = () -> remarks.advance(Math.tanh(steps.incrementAndGet() / USUAL_STEPS));
        // The sharpest slices would decide the aberration of a PSF that changes with depth, but all show its aperture.
        PupilFigures pupil = optics.variesWithDepth()
                ? optics.pupil()
                        .withAperture(evidence.pupil(optics, beforeEachStep).na())
                : evidence.pupil(optics, beforeEachStep);

        if (pupil.equals(optics.pupil())) {
            remarks.note(Remark.Kind.PSF, "The image shows no clear departure from the nominal PSF, which is kept.");
            return Optional.empty();
        }
        OpticsSettings fitted = optics.with(pupil);
        remarks.note(
                Remark.Kind.PSF,
                "The PSF was refined on the image, which shows " + String.join(", and ", findings(fitted))
                        + ". refine none keeps the nominal PSF.");
        return Optional.of(given.refitted(fitted.run(voxel)));
    }
}
