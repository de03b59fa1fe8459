package org.limpid.plugins.internal.run;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.operator.Kernels;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;
import org.limpid.restore.PsfModel;
import org.limpid.restore.TheoreticalPsf;
import org.limpid.restore.internal.Access;

/** The optics of each channel: what was given, then what the image records, then what may be assumed. */
public final class ChannelOptics {
    private final Optional<VoxelSize> voxel;
    private final PerChannel<Channel> channels;
    private final boolean hasImage;
    private final Set<String> doubts = new LinkedHashSet<>();

    /** Where a figure comes from. */
    public enum Origin {
        GIVEN("Given"),
        RECORDED("From the image's metadata"),
        ASSUMED("Assumed"),
        MISSING("Missing");

        private final String words;

        Origin(String words) {
            this.words = words;
        }
    }

    /** A figure or the model, as its option takes it; the text is empty if it is missing. */
    public record Found(String text, Origin origin) {}

    /** With its remarks, which every image that it serves is to hear. */
    private record Computed(Kernels kernels, List<String> warnings, List<String> notes) {}

    private record Channel(
            GivenOptics given, OpticsSettings optics, Set<OpticalParameter> known, boolean modelRecorded) {}

    /** They may be incomplete. */
    public ChannelOptics(PerChannel<GivenOptics> given, Optional<Hyperstack> image, boolean deep) {
        hasImage = image.isPresent();
        voxel = given.first().voxel(image.flatMap(Hyperstack::voxel)).filter(VoxelSize::metric);
        channels = PerChannel.of(
                given.channels(),
                channel -> resolve(given.get(channel), image.map(stack -> new RecordedOptics(stack, channel)), deep));
    }

    public Channels channels() {
        return channels.channels();
    }

    /** The size of the PSF's voxels, in nanometres. */
    public VoxelSize voxel() {
        return voxel.orElseThrow();
    }

    public OpticsSettings of(int channel) {
        return channels.get(channel).optics;
    }

    /** The optics of a channel, for the public recipes. */
    public TheoreticalPsf theoretical(int channel) {
        return Access.theoretical(of(channel));
    }

    /** The model and the figures that it needs or uses, by their names in the shell. */
    public Map<String, Found> findings(int channel) {
        Channel own = channels.get(channel);
        Map<String, Found> found = new LinkedHashMap<>();
        found.put(
                "model",
                new Found(
                        own.optics.model() + (own.optics.isWidefield() ? " (widefield)" : ""),
                        own.given.model() != PsfModel.AUTO
                                ? Origin.GIVEN
                                : own.modelRecorded ? Origin.RECORDED : Origin.ASSUMED));
        own.optics
                .figures()
                .forEach((figure, value) -> found.put(
                        figure.toString(),
                        new Found(
                                OpticalParameter.text(value),
                                own.given.has(figure)
                                        ? Origin.GIVEN
                                        : own.known.contains(figure) ? Origin.RECORDED : Origin.ASSUMED)));
        own.optics.missing().forEach(figure -> found.put(figure.toString(), new Found("", Origin.MISSING)));
        return found;
    }

    /** Computes the PSFs of a channel, for the pixels' proportions. */
    PsfRun run(int channel, Monitor monitor) {
        return new PsfRun(of(channel), aspect(), monitor);
    }

    /** Rounded like the other figures, so that a calibration's last digits leave a pixel square. */
    private double aspect() {
        return Double.parseDouble(OpticalParameter.text(voxel().y() / voxel().x()));
    }

    /** The PSFs that a function makes for each channel's order. Channels of the same optics and equal orders share them. */
    public <T> PerChannel<Kernels> compute(IntFunction<T> orders, BiFunction<T, PsfRun, Kernels> maker, Host host) {
        if (!doubts.isEmpty()) {
            host.warn("Some of the image's metadata was passed over: " + String.join("; ", doubts) + ".");
        }
        Set<String> said = new HashSet<>();
        Map<Object, Computed> done = new HashMap<>();
        return PerChannel.of(channels(), channel -> {
            VolumeMonitor monitor = new VolumeMonitor(host, channels().place(channel), 0, 0, said);
            OpticsSettings optics = of(channel);
            Computed psf;
            try {
                T order = orders.apply(channel);
                psf = done.computeIfAbsent(
                        List.of(optics.settings(), aspect(), order),
                        key -> compute(key, channel, run -> maker.apply(order, run), monitor));
            } catch (BadInputException e) {
                throw new BadInputException(monitor.place() + e.getMessage() + origins(channel), e);
            }
            psf.warnings.forEach(monitor::warn);
            psf.notes.forEach(monitor::note);
            host.note(monitor.place() + "Computed a PSF of " + psf.kernels.shape() + " voxels." + origins(channel));
            for (OpticalParameter figure : channels.get(channel).given.figures().keySet()) {
                if (optics.ignores(figure)) {
                    monitor.warn(figure + " has no effect on this " + optics.model() + " PSF. Check the option model.");
                }
            }
            return psf.kernels;
        });
    }

    private Computed compute(Object key, int channel, Function<PsfRun, Kernels> maker, VolumeMonitor monitor) {
        return monitor.host().once(key, Computed.class, () -> {
            List<String> warnings = new ArrayList<>();
            List<String> notes = new ArrayList<>();
            PsfRun run = run(channel, Progress.passing(monitor, 0, 1, warnings::add, notes::add));
            return new Computed(maker.apply(run), warnings, notes);
        });
    }

    private Channel resolve(GivenOptics given, Optional<RecordedOptics> recorded, boolean deep) {
        Map<OpticalParameter, Double> known = new EnumMap<>(OpticalParameter.class);
        recorded.ifPresent(metadata -> known.putAll(metadata.figures()));
        voxel.ifPresent(size -> known.put(OpticalParameter.PIXEL, size.x()));
        voxel.filter(VoxelSize::hasDepth).ifPresent(size -> known.put(OpticalParameter.STEP, size.z()));
        known.putAll(given.figures());
        Optional<PsfModel> mode = recordedModel(given, recorded);
        PsfModel model = mode.orElse(given.model());
        boolean array = model == PsfModel.ISM;
        if (array && !given.has(OpticalParameter.PINHOLE)) {
            // The pinhole before a detector array is opened wide, and says nothing of its size.
            known.remove(OpticalParameter.PINHOLE);
        }
        boolean disk = model == PsfModel.SPINNING_DISK;
        if (OpticsSettings.hasPinhole(model)
                && !array
                && !known.containsKey(OpticalParameter.PINHOLE)
                && known.keySet().containsAll(List.of(OpticalParameter.NA, OpticalParameter.WAVELENGTH))) {
            recorded.flatMap(metadata -> metadata.projectedPinhole(disk))
                    .map(size ->
                            size * known.get(OpticalParameter.NA) / (1.22 * known.get(OpticalParameter.WAVELENGTH)))
                    .filter(OpticalParameter.PINHOLE::allows)
                    .ifPresent(units -> known.put(OpticalParameter.PINHOLE, units));
        }
        OpticsSettings optics = new OpticsSettings(model, known, deep);
        boolean allGiven = given.model() != PsfModel.AUTO
                && optics.missing().isEmpty()
                && optics.figures().keySet().stream().allMatch(given::has);
        if (!allGiven) {
            recorded.ifPresent(metadata -> doubts.addAll(metadata.doubts()));
        }
        return new Channel(given, optics, known.keySet(), mode.isPresent());
    }

    /** No file records the saturation factor of STED, and without it the microscope counts as the confocal that it is built on. */
    private Optional<PsfModel> recordedModel(GivenOptics given, Optional<RecordedOptics> recorded) {
        if (given.model() != PsfModel.AUTO || given.has(OpticalParameter.STED_FACTOR)) {
            return Optional.empty();
        }
        Optional<PsfModel> mode = recorded.flatMap(RecordedOptics::model);
        if (mode.equals(Optional.of(PsfModel.STED))) {
            doubts.add("it was taken with STED, which needs sted-factor; the PSF is that of a confocal, and too wide");
            return Optional.of(PsfModel.CONFOCAL);
        }
        return mode;
    }

    /**
     * Returns these optics, or refuses them, naming all figures that are missing.
     *
     * @param otherwise what else would do, as the end of the sentence that asks for them
     */
    public ChannelOptics complete(String otherwise) {
        Map<OpticalParameter, List<Integer>> missing = new TreeMap<>();
        for (int channel : channels().chosen()) {
            for (OpticalParameter figure : of(channel).missing()) {
                missing.computeIfAbsent(figure, key -> new ArrayList<>()).add(channel + 1);
            }
        }
        if (missing.isEmpty()) {
            return this;
        }
        StringBuilder message = new StringBuilder("To compute the PSF, give ")
                .append(OpticsSettings.list(missing.keySet()))
                .append(hasImage ? ", which the image does not record" : "")
                .append(otherwise);
        missing.forEach((figure, where) -> {
            if (where.size() < channels().chosen().size()) {
                String numbers = where.stream().map(String::valueOf).collect(Collectors.joining(" and "));
                message.append(" Only channel " + numbers + " lacks " + figure + ".");
            }
        });
        if (missing.containsKey(OpticalParameter.PIXEL)
                && channels.first().optics.figures().containsKey(OpticalParameter.WIDTH)) {
            message.append(" With pixel 1, width is in pixels.");
        }
        if (!doubts.isEmpty()) {
            message.append(" In its metadata, " + String.join("; ", doubts) + ".");
        }
        throw new BadInputException(message.toString());
    }

    /** Such as " Given: na 1.4. Assumed: model scalar." */
    private String origins(int channel) {
        Map<Origin, List<String>> groups = new EnumMap<>(Origin.class);
        findings(channel)
                .forEach((name, found) -> groups.computeIfAbsent(found.origin, key -> new ArrayList<>())
                        .add(name + " " + found.text));
        return groups.entrySet().stream()
                .map(group -> " " + group.getKey().words + ": " + String.join(", ", group.getValue()) + ".")
                .collect(Collectors.joining());
    }
}
