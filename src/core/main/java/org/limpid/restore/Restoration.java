package org.limpid.restore;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;

/** A restored image, with how it was obtained. */
public final class Restoration {
    private final Img<FloatType> image;
    private final Map<String, String> settings;
    private final List<Double> objective;
    private final boolean converged;
    private final List<String> warnings;
    private final List<String> notes;

    Restoration(
            Img<FloatType> image,
            Map<String, String> settings,
            List<Double> objective,
            boolean converged,
            Remarks remarks) {
        this.image = image;
        this.settings = settings;
        this.objective = List.copyOf(objective);
        this.converged = converged;
        this.warnings = List.copyOf(remarks.warnings());
        this.notes = List.copyOf(remarks.notes());
    }

    /** As the last part of a longer run, which has further settings and all the remarks. */
    Restoration with(Map<String, String> further, Remarks remarks) {
        Map<String, String> all = new LinkedHashMap<>(settings);
        all.putAll(further);
        return new Restoration(image, Collections.unmodifiableMap(all), objective, converged, remarks);
    }

    /** The result in the input's units, with its first pixel at the origin. A deconvolved image has the input's size. */
    public Img<FloatType> image() {
        return image;
    }

    /**
     * The settings that were used, with every automatic one resolved, by their names in the shell. Giving them all
     * repeats the run.
     */
    public Map<String, String> settings() {
        return settings;
    }

    /** The objective at the start and after each iteration; summed over the slices, where those are restored apart. */
    public List<Double> objective() {
        return objective;
    }

    /** How many were run. */
    public int iterations() {
        return objective.size() - 1;
    }

    /** Whether the tolerance ended the run, rather than the iteration limit. */
    public boolean converged() {
        return converged;
    }

    /** Doubts about the input that may affect the result, each with its remedy. */
    public List<String> warnings() {
        return warnings;
    }

    /** What was assumed or adapted. */
    public List<String> notes() {
        return notes;
    }
}
