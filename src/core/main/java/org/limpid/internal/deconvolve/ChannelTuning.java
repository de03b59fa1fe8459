package org.limpid.internal.deconvolve;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.limpid.internal.grid.Heap;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Correction;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.faults.FaultSurvey;
import org.limpid.internal.imaging.faults.Faults;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.refine.PsfEvidence;
import org.limpid.internal.imaging.refine.PsfRefinement;
import org.limpid.internal.imaging.sample.PatchSample;
import org.limpid.internal.imaging.sample.PatchStatistics;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Inputs;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.tune.Planner;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Repair;

/**
 * The one route from an image, an instrument and settings to a plan, for the Java API and the commands alike. It
 * prepares the instrument, observes what speaks for the channel, and has the {@link Planner} choose. Whether the image
 * is then restored whole or in tiles plays no part.
 */
public final class ChannelTuning {
    /** A volume of more voxels is tuned on a sample. */
    private static final long LARGE = 1 << 23;

    /** The voxels of that sample. */
    private static final long SAMPLED = 5_000_000;

    /**
     * Large planes may be restored in tiles, which agree only as far as each has converged. They take this share of the automatic
     * tolerance. A stack would spend hundreds of further iterations on the errors of its PSF.
     */
    private static final double TOLERANCE_OF_TILES = 0.3;

    // A search in a large stack or plane takes about as long as to restore so many voxels, and in a small one as to
    // restore that.
    private static final double SEARCH_VOXELS = 4e6;
    private static final double SEARCH_PIXELS = 1e6;

    private final Settings settings;
    private final List<Volume> series;
    private final IntFunction<Instrument> given;
    private final Planner.Choice choice;
    private final int typicalFrame;

    /** What is used for each instrument that was given. */
    private final Map<Instrument, Instrument> prepared = new HashMap<>();

    /** The faults that are known, by time point. */
    private final Map<Integer, Faults> faults = new HashMap<>();

    /** The levels of saturation that are known, by time point. */
    private final Map<Integer, Float> levels = new HashMap<>();

    /** Takes the time points of one channel, of which up to three with signal are tuned on, and the instrument for each. */
    public ChannelTuning(Settings settings, List<Volume> series, IntFunction<Instrument> given, Remarks remarks) {
        if (series.isEmpty()) {
            throw new BadInputException("There are no frames to choose settings from.");
        }
        this.settings = settings;
        this.series = series;
        this.given = given;
        Map<Integer, Volume> speaking = new LinkedHashMap<>();
        Shape shape = commonShape(series);
        Instrument nominal = given.apply(series.size() / 2);
        Instrument instrument = nominal.preparedFor(shape, settings.recenter(), remarks);
        for (int frame : TimePoints.withSignal(series, remarks)) {
            Volume volume = forManyReadings(frame);
            faults.put(frame, survey(settings, volume, instrument, remarks));
            speaking.put(frame, volume.with(faults.get(frame).correction()));
        }
        typicalFrame = List.copyOf(speaking.keySet()).get(speaking.size() / 2);
        Planner planner = shape.count() > LARGE
                ? onSample(speaking, instrument, remarks.ofSample())
                : new Planner(
                        settings,
                        speaking.values().stream()
                                .map(volume -> volume.observe(remarks))
                                .toList(),
                        instrument,
                        remarks);
        List<Observation> evidence =
                shape.count() > LARGE ? aboutRichestPatch(speaking.values(), planner) : planner.frames();
        double examined = examiningShare(settings, instrument);
        remarks.advance(examined / 4);
        try (Workers workers = new Workers(settings.threads())) {
            planner = planner.with(PsfRefinement.of(
                    evidence,
                    instrument,
                    settings.voxel(),
                    settings.refinement(),
                    workers,
                    remarks.stage(examined / 4, examined)));
        }
        Planner.Choice found =
                planner.chooseToRestore(remarks.stage(examined, 1).monitor()::progress);
        choice = shape.count() > LARGE
                        && !instrument.isDeep()
                        && settings.givenTolerance().isEmpty()
                ? found.with(found.plan().withToleranceTimes(TOLERANCE_OF_TILES))
                : found;
        prepared.put(nominal, choice.plan().instrument());
        if (series.size() == 1) {
            levels.putIfAbsent(0, choice.plan().saturation());
        }
    }

    /** About how long it takes, in units of the time that it takes to restore one voxel. */
    public static double cost(Settings settings, Shape volume, Instrument instrument) {
        double voxels = (double) volume.count();
        double most = instrument.psf().shape().nz() > 1 ? SEARCH_VOXELS : SEARCH_PIXELS;
        return (examining(settings, instrument) + searching(settings)) * voxels * most / (voxels + most);
    }

    /** Looking for faults, and holding the PSF against the image. Both this and the next are relative to a search for the weight. */
    private static double examining(Settings settings, Instrument instrument) {
        return PsfRefinement.fits(instrument, settings.refinement()) ? 0.7 : 0.2;
    }

    private static double searching(Settings settings) {
        return settings.weight().isEmpty() ? 1 : settings.keepsDarkness() ? 0.5 : 0;
    }

    private static double examiningShare(Settings settings, Instrument instrument) {
        return examining(settings, instrument) / (examining(settings, instrument) + searching(settings));
    }

    /** The start of the route, for a job that tries PSFs of its own, and needs all pixels at hand. */
    public static Planner wholePlanner(
            Settings settings,
            RandomAccessibleInterval<? extends RealType<?>> image,
            RandomAccessibleInterval<? extends RealType<?>> psf,
            Remarks remarks) {
        if (!settings.layout().equals(Layout.PLAIN)) {
            throw new BadInputException(
                    String.join(", ", settings.layout().describe().keySet())
                            + " cannot be used while the PSF is estimated, but only in a deconvolution with a known one.");
        }
        Volume volume = Volume.of(image, settings.mask());
        Instrument instrument =
                Convolution.of(Inputs.read(psf, "PSF")).preparedFor(volume.shape(), settings.recenter(), remarks);
        Correction correction =
                survey(settings, volume, instrument, remarks).told(remarks).correction();
        return new Planner(settings, List.of(volume.with(correction).observe(remarks)), instrument, remarks);
    }

    private static Faults survey(Settings settings, Volume volume, Instrument instrument, Remarks remarks) {
        FaultSurvey.Known known = new FaultSurvey.Known(
                Optional.of(instrument.psf()),
                settings.offset(),
                settings.saturation(),
                settings.is(NoiseModel.Trait.HEAVY_TAILED));
        return FaultSurvey.of(volume, settings.repair(), known, settings.threads(), remarks.monitor());
    }

    /** The bytes that it takes to tune a series of volumes. */
    public static long memory(Settings settings, Shape volume, int frames, Instrument instrument) {
        Shape psf = instrument.psf().shape();
        long voxels = volume.count() > LARGE
                ? SAMPLED
                : 2 * PatchSample.ofSeries(frames).count() * volume.count();
        long search =
                settings.weight().isEmpty() ? SolveCost.of(settings, instrument).bytes(patch(volume, psf)) : 0;
        return Heap.bytes((double) voxels)
                + Math.max(
                        search,
                        Heap.bytes(PsfEvidence.floats(
                                volume, psf, PsfRefinement.fits(instrument, settings.refinement()))));
    }

    /** The middle one of the time points that were tuned on. */
    public int typicalFrame() {
        return typicalFrame;
    }

    /** The raw level of the darkest parts of that time point. */
    public double darkestLevel() {
        return TimePoints.darkest(volume(typicalFrame))
                .orElse(choice.plan().camera().offset());
    }

    /** What all time points share. */
    public Planner.Choice choice() {
        return choice;
    }

    /** The plan for one time point, with its own instrument, darkness and level of saturation. It notes its faults. */
    public Plan planFor(int frame, Remarks remarks) {
        Instrument instrument = prepared.computeIfAbsent(
                given.apply(frame), own -> own.preparedFor(series.get(frame).shape(), settings.recenter(), remarks));
        faults.computeIfAbsent(frame, key -> survey(settings, forManyReadings(frame), instrument, remarks))
                .told(remarks);
        Volume volume = volume(frame);
        Camera shared = choice.plan().camera();
        double level = settings.saturation()
                .orElseGet(() -> levels.computeIfAbsent(frame, key -> saturation(volume, instrument, remarks)));
        return choice.plan()
                .with(instrument)
                .with(series.size() == 1 ? shared : TimePoints.levelled(shared, volume, settings))
                .withSaturation((float) level);
    }

    /** A time point without its faults, once it has been planned for. */
    public Volume volume(int frame) {
        return series.get(frame).with(faults.get(frame).correction());
    }

    /** The search for faults passes over a volume several times, and each reading of a file may have to unpack it. */
    private Volume forManyReadings(int frame) {
        return settings.repair().repair() == Repair.AUTO ? series.get(frame).held() : series.get(frame);
    }

    private float saturation(Volume volume, Instrument instrument, Remarks remarks) {
        if (volume.shape().count() > LARGE) {
            return sample(volume, instrument, remarks).saturation();
        }
        Observation frame = volume.observe(Remarks.unheard());
        Planner planner = new Planner(settings, List.of(frame), instrument, remarks);
        return planner.saturation(frame.pixels(), () -> planner.survey().texture());
    }

    private Planner onSample(Map<Integer, Volume> speaking, Instrument instrument, Remarks remarks) {
        List<PatchSample> samples = new ArrayList<>();
        speaking.forEach((frame, volume) -> {
            PatchSample sample = sample(volume, instrument, remarks);
            samples.add(sample);
            levels.put(frame, (float) settings.saturation().orElseGet(sample::saturation));
        });
        float level = Collections.min(levels.values());
        Settings levelled = settings.with(copy -> {
            copy.saturation = OptionalDouble.of(level);
        });
        List<Observation> patches = samples.stream()
                .flatMap(sample -> sample.draw(SAMPLED / samples.size(), level).stream())
                .toList();
        return new Planner(levelled, patches, instrument, remarks);
    }

    /** Patches are too small to show a PSF's cones, so a wider region is read at each time point. */
    private static List<Observation> aboutRichestPatch(Collection<Volume> volumes, Planner planner) {
        Observation richest = Collections.max(
                planner.frames(),
                Comparator.comparingDouble(
                        patch -> PatchStatistics.energy(patch.pixels(), Region.whole(patch.shape()))));
        Region region = PsfEvidence.regionAbout(
                richest.place(),
                richest.whole(),
                planner.psf().shape(),
                PsfRefinement.fits(planner.instrument(), planner.settings().refinement()));
        return volumes.stream()
                .map(volume -> volume.observe(region, Remarks.unheard()))
                .toList();
    }

    private static PatchSample sample(Volume volume, Instrument instrument, Remarks remarks) {
        return PatchSample.of(volume, patch(volume.shape(), instrument.psf().shape()), remarks.monitor());
    }

    /** The patches of a sample are a little larger than the crops of the search. */
    private static Shape patch(Shape volume, Shape psf) {
        int depth = Math.min(volume.nz(), psf.nz() > 1 ? 32 : 2);
        int side = Math.min(192, 8 * (int) Math.ceil(Math.sqrt(3200.0 / depth)));
        return new Shape(side, side, depth).atMost(volume);
    }

    private static Shape commonShape(List<Volume> volumes) {
        List<Shape> shapes = volumes.stream().map(Volume::shape).distinct().toList();
        if (shapes.size() > 1) {
            throw new BadInputException("The frames differ in size: " + shapes.get(0) + " and " + shapes.get(1) + ".");
        }
        return shapes.get(0);
    }
}
