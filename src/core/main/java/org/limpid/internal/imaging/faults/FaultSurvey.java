package org.limpid.internal.imaging.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Source;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.noise.Saturation;
import org.limpid.internal.run.Progress;
import org.limpid.restore.Monitor;
import org.limpid.restore.Repair;

/**
 * Looks for the faults of a volume, which is read a piece at a time. Each test sees the volume with the earlier faults
 * repaired, so the gross ones come first.
 */
public final class FaultSurvey {
    private final RepairSettings settings;
    private final Known known;
    private final Source raw;
    private final List<Fault> found = new ArrayList<>();
    private Source volume;
    private List<Grid> planes;

    /**
     * What the user has told of the acquisition.
     *
     * @param psf without negative values
     * @param heavyTails whether outliers belong to the noise model
     */
    public record Known(Optional<Grid> psf, OptionalDouble offset, OptionalDouble saturation, boolean heavyTails) {
        public static final Known NOTHING =
                new Known(Optional.empty(), OptionalDouble.empty(), OptionalDouble.empty(), false);
    }

    private FaultSurvey(Source raw, RepairSettings settings, Known known) {
        this.raw = raw;
        this.settings = settings;
        this.known = known;
        volume = raw;
        planes = Slices.sample(raw);
    }

    /** The monitor is only asked whether to go on. */
    public static Faults of(Volume volume, RepairSettings settings, Known known, int threads, Monitor monitor) {
        settings.requireFit(volume.shape());
        if (settings.equals(RepairSettings.DEFAULT.with(Repair.NONE))) {
            return Faults.NONE;
        }
        Source raw = new Source(volume.shape(), region -> {
            Progress.checkCancelled(monitor);
            return volume.usable().read(region);
        });
        try (Workers workers =
                new Workers(Math.min(threads, Runtime.getRuntime().availableProcessors()))) {
            return new FaultSurvey(raw, settings, known).run(workers);
        }
    }

    /** The middle of a few slices, with NaN for what was never measured: a first look at a time point. */
    public static List<Grid> glimpse(Volume volume) {
        Source pixels = volume.correction() == null
                ? volume.usable()
                : volume.correction().repaired(volume.usable());
        return Slices.sample(pixels).stream()
                .map(plane -> {
                    Source own = Source.of(plane);
                    return Unmeasured.find(own)
                            .map(lost -> lost.repaired(own, Region.whole(plane.shape())))
                            .orElse(plane);
                })
                .toList();
    }

    private Faults run(Workers workers) {
        boolean searches = settings.repair() == Repair.AUTO;
        if (searches) {
            add(Unmeasured.find(volume));
        }
        Optional<NoiseCurve> first = NoiseCurve.of(planes);
        if (first.isEmpty()) {
            // Every test is one against the noise. Without any, the image is a drawing, in which anything may be meant.
            found.clear();
            FlatField.of(settings, known.offset.orElse(0)).ifPresent(found::add);
            return faults();
        }
        boolean changed = searches && add(Clipping.find(planes));
        changed |= add(FlatField.of(settings, known.offset.orElse(first.get().zero())));
        changed |= searches && add(ScanShift.find(planes));
        NoiseCurve noise = changed ? NoiseCurve.of(planes).orElse(first.get()) : first.get();
        add(NoisyPixels.of(settings, noise));
        if (searches) {
            search(new Resolution(known.psf), noise, workers);
        }
        return faults();
    }

    private void search(Resolution resolution, NoiseCurve noise, Workers workers) {
        // Processing spreads a hot pixel, and a restoration leaves real spots as sharp as one.
        if (!known.heavyTails && !noise.smoothed()) {
            add(HotPixels.find(volume, resolution, noise, workers));
        }
        for (int axis = 0; axis < 2; axis++) {
            add(Stripes.find(volume, axis, resolution, noise));
        }
        int ripples = 0;
        while (ripples < RippleSearch.MOST && add(RippleSearch.find(volume, planes, resolution, noise))) {
            ripples++;
        }
        add(SliceFactors.find(volume, resolution, noise, workers));
    }

    private boolean add(Optional<? extends Fault> fault) {
        if (fault.isPresent()) {
            found.add(fault.get());
            volume = fault.get().appliedTo(volume);
            planes = Slices.sample(volume);
        }
        return fault.isPresent();
    }

    private Faults faults() {
        if (found.stream().allMatch(fault -> fault instanceof Unmeasured || fault instanceof HotPixels)) {
            return new Faults(found, Float.POSITIVE_INFINITY);
        }
        return new Faults(found, (float) known.saturation.orElseGet(this::saturation));
    }

    /** Among the raw values of the pixels that still count. */
    private double saturation() {
        Source kept = new Faults(
                        found.stream().filter(HotPixels.class::isInstance).toList(), Float.POSITIVE_INFINITY)
                .repaired(raw);
        Saturation tops = new Saturation();
        for (int z = 0; z < raw.shape().nz(); z++) {
            for (Region band : Slices.bands(raw.shape())) {
                tops.add(kept.read(Slices.at(band, z)));
            }
        }
        return tops.level(() -> NoiseCurve.of(planes).isPresent());
    }
}
