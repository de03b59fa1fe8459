package org.limpid.plugins.internal.batch;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.refine.PsfRefinement;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Assessment;
import org.limpid.internal.run.Progress;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Words;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.tune.Planner;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.RestoringCommand;
import org.limpid.plugins.internal.option.ValueLists;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.run.HyperstackDeconvolution;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Refinement;
import org.limpid.restore.Solver;
import org.limpid.restore.Verdict;

/**
 * Chooses the camera, the PSF, the prior and the weight for all files of a batch. Each file of a sample is tuned by itself, and each
 * figure is then that of the middle file. So no one file decides, and those with a flaw have no say.
 */
final class SharedTuning {
    /** Where at least this share of the sample shows a departure from the nominal PSF, the others are taken to be too faint to show it. */
    private static final double REFINED = 1.0 / 3;

    /** The most by which the variance of the background may differ between two files, as the model sees it. */
    private static final double VARIANCE_RATIO = 2;

    private static final List<String> CAMERA = List.of("noise", "gain", "offset", "read-noise", "cauchy-scale");
    private static final List<String> MODEL = List.of("weight", "beta", "tolerance");

    private final BatchJob job;
    private final List<BatchInput> sample;
    private final Host host;
    private final Map<Option, String> options = new LinkedHashMap<>();

    /** What one channel of one file chose. */
    private record Vote(
            Settings given,
            Map<String, String> optics,
            Plan plan,
            Map<String, Double> estimates,
            double darkest,
            Verdict verdict) {
        Camera camera() {
            return plan.camera();
        }

        Map<String, Double> pupil() {
            return PsfRefinement.estimates(plan.instrument());
        }
    }

    private SharedTuning(BatchJob job, List<BatchInput> sample, Host host) {
        this.job = job;
        this.sample = sample;
        this.host = host;
    }

    /** Takes files of one setup. Returns the options that all are to be restored with. */
    static Map<Option, String> of(BatchJob job, List<BatchInput> sample, Host host) {
        SharedTuning tuning = new SharedTuning(job, sample, host);
        // The camera and the PSF come first, as a weight holds only for them. With any weight, there is no search.
        List<List<Vote>> first = tuning.poll(Map.of(job.tool.option("weight"), "1"), 0, 0.4);
        tuning.take(first.stream().map(SharedTuning::instrument).toList());
        tuning.take(tuning.poll(tuning.options, 0.4, 1).stream()
                .map(SharedTuning::model)
                .toList());
        return tuning.options;
    }

    /** For each chosen channel, the votes of the files with the best verdict. */
    private List<List<Vote>> poll(Map<Option, String> further, double from, double to) {
        Map<Integer, List<Vote>> votes = new TreeMap<>();
        Optional<BadInputException> refusal = Optional.empty();
        for (int i = 0; i < sample.size(); i++) {
            double step = (to - from) / sample.size();
            Host part = quiet(from + i * step, step);
            try {
                HyperstackDeconvolution file =
                        job.open(sample.get(i), further, part).tunable(part);
                List<Integer> chosen = file.inputs().channels().chosen();
                for (int c = 0; c < chosen.size(); c++) {
                    Vote vote = vote(
                            file,
                            chosen.get(c),
                            Progress.part(part, (double) c / chosen.size(), (c + 1.0) / chosen.size()));
                    votes.computeIfAbsent(chosen.get(c), key -> new ArrayList<>())
                            .add(vote);
                }
            } catch (BadInputException e) {
                // The file fails with this in its own turn.
                refusal = refusal.or(() -> Optional.of(e));
            }
        }
        if (votes.isEmpty()) {
            throw new BadInputException(
                    "No settings can be chosen for the batch. "
                            + refusal.orElseThrow().getMessage(),
                    refusal.orElseThrow());
        }
        return votes.values().stream()
                .map(all -> {
                    Verdict best = all.stream()
                            .map(Vote::verdict)
                            .min(Comparator.naturalOrder())
                            .orElseThrow();
                    return all.stream().filter(vote -> vote.verdict == best).toList();
                })
                .toList();
    }

    private static Vote vote(HyperstackDeconvolution file, int channel, Monitor monitor) {
        Remarks remarks = new Remarks(monitor);
        ChannelTuning tuning = file.tune(channel, remarks);
        Planner.Choice choice = tuning.choice();
        // Saturated pixels are left out, and so spoil no figure.
        List<Remark> flaws = remarks.all().stream()
                .filter(remark -> !remark.kind().isLocal())
                .toList();
        return new Vote(
                file.settings(channel),
                file.inputs().psfs().settings(channel),
                choice.plan(),
                choice.estimates(),
                tuning.darkestLevel(),
                Assessment.of(flaws).verdict());
    }

    private Host quiet(double before, double share) {
        return new ForwardingHost(host) {
            @Override
            public void progress(double fraction) {
                super.progress(before + share * fraction);
            }

            @Override
            public void note(String message) {}

            @Override
            public void warn(String message) {}
        };
    }

    /** The camera and the PSF of one channel. */
    private static Map<String, String> instrument(List<Vote> votes) {
        List<Vote> measured = votes.stream()
                .filter(vote -> vote.estimates.containsKey("gain"))
                .toList();
        List<Vote> sure = measured.isEmpty() ? votes : measured;
        Vote middle = middle(sure, vote -> vote.camera().gain());
        Map<String, String> figures = new LinkedHashMap<>(middle.plan.describe());
        figures.keySet().retainAll(CAMERA);
        figures.put("offset", Words.number(offset(middle, sure)));
        Settings given = middle.given;
        figures.put(
                "baseline",
                given.baseline().isPresent()
                        ? Words.number(given.baseline().getAsDouble())
                        : given.keepsDarkness()
                                        || (given.offset().isEmpty()
                                                && given.background().isEmpty())
                                ? RestoringCommand.KEEP
                                : given.offset().isEmpty() ? figures.get("offset") : Numbers.AUTO);
        if (!middle.optics.isEmpty()) {
            figures.putAll(pupil(votes));
        }
        return figures;
    }

    /**
     * A spot on a bright background is the noisier, so one weight would blunt it more. An offset below the true one adds the same noise
     * to every file's model, and is lowered until the backgrounds are alike in that.
     */
    private static double offset(Vote middle, List<Vote> votes) {
        Vote darkest = Collections.min(votes, Comparator.comparingDouble(Vote::darkest));
        // One above the darkest file's pixels would clip them.
        double offset = Math.min(middle.camera().offset(), darkest.camera().offset());
        if (middle.given.offset().isPresent()
                || middle.given.background().isPresent()
                || middle.given.solver() == Solver.RL
                || !middle.camera().is(NoiseModel.Trait.POISSON)) {
            return offset;
        }
        double brightest = votes.stream().mapToDouble(Vote::darkest).max().orElseThrow();
        return Math.min(offset, Words.rounded(darkest.darkest - (brightest - darkest.darkest) / (VARIANCE_RATIO - 1)));
    }

    private static Map<String, String> pupil(List<Vote> votes) {
        Map<String, String> figures = new LinkedHashMap<>(votes.get(0).optics);
        figures.keySet().retainAll(List.of("model", "effective-na", "spherical", "sample-index", "depth"));
        figures.put("refine", Refinement.NONE.toString());
        List<Vote> refined =
                votes.stream().filter(vote -> !vote.pupil().isEmpty()).toList();
        if (refined.size() >= REFINED * votes.size()) {
            Grid mean = refined.stream()
                    .map(vote -> smallest(vote, refined))
                    .reduce((a, b) -> a.plus(1, b))
                    .orElseThrow();
            mean.rescale(1.0 / refined.size(), 0);
            // Several sets of figures give much the same PSF, so they are taken together, from the most typical.
            Map<String, Double> pupil = Collections.min(
                            refined,
                            Comparator.comparingDouble(vote -> Norms.squaredDistance(smallest(vote, refined), mean)))
                    .pupil();
            pupil.forEach((name, value) ->
                    figures.put(name.equals("na") ? "effective-na" : name, OpticalParameter.text(value)));
            if (pupil.containsKey("depth")) {
                figures.replace("model", PsfModel.SCALAR.toString(), PsfModel.GIBSON_LANNI.toString());
            }
        }
        return figures;
    }

    /** A vote's PSF at the size that all have, and with sum 1. */
    private static Grid smallest(Vote vote, List<Vote> all) {
        Shape size = all.stream()
                .map(other -> other.plan.instrument().psf().shape())
                .reduce(Shape::atMost)
                .orElseThrow();
        Grid psf = vote.plan.instrument().psf().centred(size);
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    /** The prior and its figures for one channel. */
    private static Map<String, String> model(List<Vote> votes) {
        Map<String, String> figures = new LinkedHashMap<>();
        String prior = Setup.commonest(votes.stream()
                        .map(vote -> vote.plan.describe().get("prior"))
                        .toList())
                .orElseThrow();
        List<Vote> alike = votes.stream()
                .filter(vote -> vote.plan.describe().get("prior").equals(prior))
                .toList();
        figures.put("prior", prior);
        MODEL.stream()
                .filter(alike.get(0).plan.describe()::containsKey)
                .forEach(name -> figures.put(
                        name,
                        middle(
                                        alike,
                                        vote -> Double.parseDouble(
                                                vote.plan.describe().get(name)))
                                .plan
                                .describe()
                                .get(name)));
        // The two together tell the learned prior the noise, so they must be of one file.
        Plan typical = middle(alike, vote -> vote.plan.penalty().weight()).plan;
        if (typical.penalty().prior().is(PriorModel.Trait.LEARNED)) {
            figures.put("beta", typical.describe().get("beta"));
        }
        // Without a clear minimum the limit is the regularisation, and a given weight would lift it.
        figures.put("iterations", alike.get(0).plan.describe().get("iterations"));
        // The weight has it in it.
        figures.put("smoothing", "1");
        return figures;
    }

    private static Vote middle(List<Vote> votes, ToDoubleFunction<Vote> figure) {
        return votes.stream()
                .sorted(Comparator.comparingDouble(figure))
                .toList()
                .get(votes.size() / 2);
    }

    /** Takes the figures of each chosen channel. */
    private void take(List<Map<String, String>> channels) {
        channels.stream()
                .flatMap(figures -> figures.keySet().stream())
                .distinct()
                .forEach(name -> {
                    Option option = job.tool.find(name).orElseThrow();
                    options.put(
                            option,
                            ValueLists.join(
                                    option,
                                    channels.stream()
                                            .map(figures -> figures.getOrDefault(name, Numbers.AUTO))
                                            .toList()));
                });
    }
}
