package org.limpid.internal.imaging.refine;

import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.noise.NoiseSurvey;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.imaging.psf.PupilFigures;

/** What an image says of its PSF, without a solve. One caller at a time. */
public final class PsfEvidence {
    /** A smaller image has too few frequencies to tell anything. */
    private static final int FEWEST_RINGS = 16;

    private static final int FEWEST_SLICES = 10;

    /** A field of points has a flat spectrum, and beads with their own errors have risen to 2. */
    private static final double MOST_RISE = 5;

    /** Sharp specimens have fallen by up to 4 below Porod's law, and defocused ones by 11 or more. */
    private static final double MOST_FALL = 8;

    /** The share of the PSF's band in which that fall is looked for. */
    private static final double COARSE = 0.4;

    /** The relative distance from its mirror image below which a PSF is symmetric. */
    private static final double SYMMETRIC = 0.1;

    /** The floats for each voxel of a sample: the crop, and five complex grids with room for more slices. */
    private static final int FLOATS = 14;

    private final RingSpectrum spectrum;
    private final Grid psf;
    private final ImpliedSpecimen specimen;
    private Skewness skewness;

    private PsfEvidence(RingSpectrum spectrum, Grid psf) {
        this.spectrum = spectrum;
        this.psf = psf;
        specimen = new ImpliedSpecimen(spectrum, psf);
    }

    /**
     * Empty if the frames are too small, or blank.
     *
     * @param psf prepared for the image
     * @param voxel in nanometres, if a pupil is to be fitted
     * @param fitted whether it is
     */
    public static Optional<PsfEvidence> of(
            List<Observation> frames, Grid psf, Voxel voxel, boolean fitted, Workers workers) {
        boolean deep = psf.shape().nz() > 1;
        Shape shape = frames.get(0).shape();
        if (Math.min(shape.nx(), shape.ny()) < 2 * FEWEST_RINGS || (deep && shape.nz() < FEWEST_SLICES)) {
            return Optional.empty();
        }
        return Optional.of(StackSample.of(Observation.pixels(frames), voxel, StackSample.Use.of(psf.shape(), fitted)))
                .filter(sample -> !sample.crops().isEmpty())
                .map(sample -> new RingSpectrum(sample, workers))
                .filter(spectrum -> spectrum.rings() >= FEWEST_RINGS && spectrum.noise > 0)
                .map(spectrum -> new PsfEvidence(spectrum, PsfGeometry.recentred(psf)));
    }

    /** As much of a large image as is ever looked at, about a place in it. */
    public static Region regionAbout(Region place, Shape whole, Shape psf, boolean fitted) {
        Shape size = StackSample.Use.of(psf, fitted).size(whole);
        int[] corner = place.corner();
        for (int axis = 0; axis < Shape.AXES; axis++) {
            int centred = corner[axis] + (place.size().size(axis) - size.size(axis)) / 2;
            corner[axis] = Math.max(0, Math.min(whole.size(axis) - size.size(axis), centred));
        }
        return new Region(corner[0], corner[1], corner[2], size);
    }

    /** The most floats that it holds for an image. */
    public static double floats(Shape image, Shape psf, boolean fitted) {
        return FLOATS * (double) StackSample.Use.of(psf, fitted).size(image).count();
    }

    /** Whether the image holds signal beyond, or far above, what the PSF passes. */
    public boolean isSharperThanPsf() {
        return spectrum.sample.intact() && specimen.rise(true) > MOST_RISE;
    }

    /**
     * The same for an image that lacks a camera's noise, as after a deconvolution. A plane has no missing cone to tell
     * its noise by, so there only what is white passes for noise.
     */
    public boolean wasSharpened() {
        return spectrum.sample.intact()
                && specimen.rise(psf.shape().nz() > 1) > MOST_RISE
                && NoiseSurvey.unpadded(spectrum.sample.crops(), psf, false).texture() == NoiseSurvey.Texture.PROCESSED;
    }

    /** Whether the image lacks the detail that even the edges of large bodies would have under the PSF. */
    public boolean isBlurrierThanPsf() {
        return spectrum.sample.intact()
                && specimen.fall(COARSE / Skewness.lateralWidth(psf, spectrum.sample.voxel())) > MOST_FALL;
    }

    /** Whether the PSF clearly suits the stack better with its slices reversed. */
    public boolean isPsfMirrored() {
        Shape shape = psf.shape();
        int last = shape.nz() / 2 * 2;
        Grid mirrored = Grid.of(shape, (x, y, z) -> last - z < shape.nz() ? psf.get(x, y, last - z) : 0);
        if (Norms.squaredDistance(psf, mirrored) < SYMMETRIC * SYMMETRIC * Norms.squaredNorm(psf)) {
            return false;
        }
        Moments given = skewness().of(psf);
        Moments reversed = skewness().of(mirrored);
        return reversed.tell() && reversed.convince(given, given);
    }

    /**
     * The pupil of a microscope whose stack this is; the given one unless the evidence is clear.
     *
     * @param beforeEachStep may cancel the fit by throwing
     */
    public PupilFigures pupil(OpticsSettings optics, Runnable beforeEachStep) {
        return new PupilFit(spectrum, skewness(), optics, psf.shape(), beforeEachStep).fit();
    }

    private Skewness skewness() {
        if (skewness == null) {
            skewness = new Skewness(spectrum, psf);
        }
        return skewness;
    }
}
