package org.limpid.restore;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.imglib2.Dimensions;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.run.Assessment;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Result;
import org.limpid.restore.internal.Access;

/** A restored image, with how it was obtained. */
public final class Restoration {
    static {
        Access.grant(Restoration.class, own -> own.outcome);
    }

    private final Img<FloatType> image;
    private final Outcome outcome;

    Restoration(Result result, long... dimensions) {
        image = Images.toImage(result.image(), dimensions);
        outcome = result.outcome();
    }

    /** With as many axes as the image that was restored. */
    static Restoration like(Dimensions image, Result result) {
        long[] dimensions = image.dimensionsAsLongArray();
        Arrays.setAll(
                dimensions, axis -> axis < Shape.AXES ? result.image().shape().size(axis) : 1);
        return new Restoration(result, dimensions);
    }

    /** The result in the input's units, with its first pixel at the origin. A deconvolved image has the input's size, unless it was upsampled or deskewed. */
    public Img<FloatType> image() {
        return image;
    }

    /**
     * The settings that were used, with every automatic one resolved, by their names in the shell. Giving them all
     * repeats the run.
     */
    public Map<String, String> settings() {
        return Collections.unmodifiableMap(outcome.settings());
    }

    /** The objective at the start and after each iteration; summed over the slices, where those are restored apart. */
    public List<Double> objective() {
        return outcome.objective();
    }

    /** How many were run. */
    public int iterations() {
        return outcome.iterations();
    }

    /** Whether the tolerance ended the run, rather than the iteration limit. */
    public boolean converged() {
        return outcome.converged();
    }

    /** How far the result can be trusted. */
    public Verdict verdict() {
        return Assessment.of(outcome.remarks()).verdict();
    }

    /** Why the verdict is not good, the gravest reason first. Each names a likely cause and its remedy, and is among the warnings. */
    public List<String> reasons() {
        return Assessment.of(outcome.remarks()).reasons();
    }

    /** Doubts about the input that may affect the result, each with its remedy. */
    public List<String> warnings() {
        return outcome.warnings();
    }

    /** The exposure of each slice relative to their mean, if it was found to flicker or fade; otherwise empty. */
    public List<Double> sliceFactors() {
        return outcome.sliceFactors();
    }

    /** What was assumed, adapted or repaired. */
    public List<String> notes() {
        return outcome.notes();
    }
}
