package org.limpid.restore;

import java.util.AbstractList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.deconvolve.Instruments;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.refine.PsfRefinement;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.term.Models;
import org.limpid.internal.tune.Planner;

/** What was chosen for the automatic settings, and why. */
public final class Tuning {
    private final Settings settings;
    private final Planner.Choice choice;
    private final List<String> notes;
    private final List<String> warnings;

    /** One solve of the search, on the pixels that were not held out. */
    public static final class Trial {
        private final Prior prior;
        private final double weight;
        private final double loss;

        Trial(Prior prior, double weight, double loss) {
            this.prior = prior;
            this.weight = weight;
            this.loss = loss;
        }

        /** The prior that was tried; AUTO for a {@link CustomPrior}. */
        public Prior prior() {
            return prior;
        }

        /** Its weight. */
        public double weight() {
            return weight;
        }

        /** The mean of the data term over the held-out pixels, levelled off for outliers. */
        public double loss() {
            return loss;
        }
    }

    Tuning(Settings settings, Planner.Choice choice, Remarks remarks) {
        this.settings = settings;
        this.choice = choice;
        notes = Remark.texts(remarks.all(), false);
        warnings = Remark.texts(remarks.all(), true);
    }

    static Tuning of(
            Settings settings,
            List<? extends RandomAccessibleInterval<? extends RealType<?>>> frames,
            Function<Instruments, Instrument> psf,
            Monitor monitor) {
        Remarks remarks = new Remarks(monitor);
        Shape shape = frames.isEmpty() ? Shape.ONE : Inputs.shape(frames.get(0), "image");
        Instrument given = psf.apply(new Instruments(settings, shape, remarks));
        List<Volume> series = new AbstractList<>() {
            @Override
            public Volume get(int frame) {
                return Volume.of(frames.get(frame), settings.mask());
            }

            @Override
            public int size() {
                return frames.size();
            }
        };
        return new Tuning(settings, new ChannelTuning(settings, series, frame -> given, remarks).choice(), remarks);
    }

    /** New settings with every choice fixed, to restore with as they are or after a change. */
    public Deconvolution.Builder builder() {
        return new Deconvolution.Builder(settings.fixedTo(plan()));
    }

    Plan plan() {
        return choice.plan();
    }

    /** As {@link Restoration#settings()}. */
    public Map<String, String> settings() {
        return plan().describe();
    }

    /**
     * What the noise tells of the camera, in raw units: {@code gain}, {@code offset} and {@code read-noise}, as far as
     * they can be told apart. A refined PSF adds its effective {@code na} and its {@code spherical} aberration in waves
     * RMS, and for an index mismatch a {@code sample-index} and a {@code depth} in nanometres.
     */
    public Map<String, Double> estimates() {
        Map<String, Double> estimates = new LinkedHashMap<>(choice.estimates());
        estimates.putAll(PsfRefinement.estimates(plan().instrument()));
        return Collections.unmodifiableMap(estimates);
    }

    /** The PSF that the choices are for, of sum 1. It is upright and unshifted, and that of a middle depth if it changes along z. */
    public Img<FloatType> psf() {
        return Images.toImage(plan().instrument().centredPsf());
    }

    /** The search for the weight, in the order tried; empty if there was none. */
    public List<Trial> trials() {
        return choice.trials().stream()
                .map(trial -> new Trial(Models.nameOf(trial.prior()), trial.weight(), trial.loss()))
                .toList();
    }

    /** Doubts about the input, each with its remedy. */
    public List<String> warnings() {
        return warnings;
    }

    /** What was estimated, assumed or adapted. */
    public List<String> notes() {
        return notes;
    }
}
