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
import java.util.function.Function;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.run.Progress;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.restore.BadInputException;
import org.limpid.restore.PsfModel;
import org.limpid.restore.TheoreticalPsf;
import org.limpid.restore.internal.Access;

/** The optics of each channel: what was given, then what the image records, then what may be assumed. */
public final class ChannelOptics {
    private static final String GIVEN = "Given";
    private static final String RECORDED = "From the image's metadata";
    private static final String ASSUMED = "Assumed";

    private final GivenOptics given;
    private final Optional<VoxelSize> voxel;
    private final List<Channel> channels = new ArrayList<>();
    private final Set<String> doubts = new LinkedHashSet<>();

    /** With its remarks, which every image that it serves is to hear. */
    private record Computed(Grid grid, List<String> warnings, List<String> notes) {}

    private record Channel(OpticsSettings optics, Set<OpticalParameter> known, boolean modelRecorded) {}

    /**
     * Without an image, the lists among the options set the number of channels.
     *
     * @param otherwise what else would do, as the end of the sentence that asks for missing figures
     */
    public ChannelOptics(GivenOptics given, Optional<Hyperstack> image, boolean deep, String otherwise) {
        this.given = given;
        voxel = given.voxel(image.flatMap(Hyperstack::voxel)).filter(VoxelSize::metric);
        int count = image.map(Hyperstack::channels).orElse(given.channels());
        given.requireChannels(count, "the image's channels number");
        for (int channel = 0; channel < count; channel++) {
            int index = channel;
            channels.add(resolve(channel, image.map(stack -> new RecordedOptics(stack, index)), deep));
        }
        requireComplete(image.isPresent(), otherwise);
    }

    public int channels() {
        return channels.size();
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
        return Access.theoretical(channels.get(channel).optics);
    }

    /** The PSF of each channel, at the size that the function chooses, and that the first argument stands for. Channels of the same optics share one. */
    public List<Grid> compute(Object size, Function<PsfRun, Grid> sized, Host host) {
        if (!doubts.isEmpty()) {
            host.warn("Some of the image's metadata was passed over: " + String.join("; ", doubts) + ".");
        }
        Set<String> said = new HashSet<>();
        Map<Map<String, String>, Computed> done = new HashMap<>();
        List<Grid> psfs = new ArrayList<>();
        for (int channel = 0; channel < channels.size(); channel++) {
            VolumeMonitor monitor = VolumeMonitor.ofChannel(host, channel, channels.size(), said);
            String place = monitor.place();
            OpticsSettings optics = channels.get(channel).optics;
            try {
                // Rounded like the other figures, so that a calibration's last digits leave a pixel square.
                double aspect = Double.parseDouble(OpticalParameter.text(voxel().y() / voxel().x()));
                Computed psf = done.computeIfAbsent(
                        optics.settings(),
                        key -> host.once(List.of(key, aspect, size), Computed.class, () -> {
                            List<String> warnings = new ArrayList<>();
                            List<String> notes = new ArrayList<>();
                            return new Computed(
                                    sized.apply(new PsfRun(
                                            optics,
                                            aspect,
                                            Progress.passing(monitor, 0, 1, warnings::add, notes::add))),
                                    warnings,
                                    notes);
                        }));
                psf.warnings.forEach(monitor::warn);
                psf.notes.forEach(monitor::note);
                psfs.add(psf.grid);
            } catch (BadInputException e) {
                throw new BadInputException(place + e.getMessage() + origins(channels.get(channel)), e);
            }
            host.note(place + "Computed a PSF of " + psfs.get(channel).shape() + " voxels."
                    + origins(channels.get(channel)));
            for (OpticalParameter figure : given.figures(channel).keySet()) {
                if (optics.ignores(figure)) {
                    monitor.warn(figure + " has no effect on this " + optics.model() + " PSF. Check the option model.");
                }
            }
        }
        return psfs;
    }

    private Channel resolve(int channel, Optional<RecordedOptics> recorded, boolean deep) {
        Map<OpticalParameter, Double> known = new EnumMap<>(OpticalParameter.class);
        recorded.ifPresent(metadata -> known.putAll(metadata.figures()));
        voxel.ifPresent(size -> known.put(OpticalParameter.PIXEL, size.x()));
        voxel.filter(VoxelSize::hasDepth).ifPresent(size -> known.put(OpticalParameter.STEP, size.z()));
        known.putAll(given.figures(channel));
        Optional<PsfModel> mode =
                given.model() == PsfModel.AUTO ? recorded.flatMap(RecordedOptics::model) : Optional.empty();
        PsfModel model = mode.orElse(given.model());
        boolean disk = model == PsfModel.SPINNING_DISK;
        if ((disk || model == PsfModel.CONFOCAL)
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
        return new Channel(optics, known.keySet(), mode.isPresent());
    }

    private void requireComplete(boolean hasImage, String otherwise) {
        Map<OpticalParameter, List<Integer>> missing = new TreeMap<>();
        for (int channel = 0; channel < channels.size(); channel++) {
            for (OpticalParameter figure : channels.get(channel).optics.missing()) {
                missing.computeIfAbsent(figure, key -> new ArrayList<>()).add(channel + 1);
            }
        }
        if (missing.isEmpty()) {
            return;
        }
        StringBuilder message = new StringBuilder("To compute the PSF, give ")
                .append(OpticsSettings.list(missing.keySet()))
                .append(hasImage ? ", which the image does not record" : "")
                .append(otherwise);
        missing.forEach((figure, where) -> {
            if (where.size() < channels.size()) {
                String numbers = where.stream().map(String::valueOf).collect(Collectors.joining(" and "));
                message.append(" Only channel " + numbers + " lacks " + figure + ".");
            }
        });
        if (missing.containsKey(OpticalParameter.PIXEL)
                && channels.get(0).optics.figures().containsKey(OpticalParameter.WIDTH)) {
            message.append(" With pixel 1, width is in pixels.");
        }
        if (!doubts.isEmpty()) {
            message.append(" In its metadata, " + String.join("; ", doubts) + ".");
        }
        throw new BadInputException(message.toString());
    }

    /** Such as " Given: na 1.4. Assumed: model scalar." */
    private String origins(Channel channel) {
        Map<String, List<String>> groups = new LinkedHashMap<>();
        List.of(GIVEN, RECORDED, ASSUMED).forEach(origin -> groups.put(origin, new ArrayList<>()));
        groups.get(given.model() != PsfModel.AUTO ? GIVEN : channel.modelRecorded ? RECORDED : ASSUMED)
                .add("model " + channel.optics.model() + (channel.optics.isWidefield() ? " (widefield)" : ""));
        channel.optics
                .figures()
                .forEach((figure, value) -> groups.get(
                                given.has(figure) ? GIVEN : channel.known.contains(figure) ? RECORDED : ASSUMED)
                        .add(figure + " " + OpticalParameter.text(value)));
        return groups.entrySet().stream()
                .filter(group -> !group.getValue().isEmpty())
                .map(group -> " " + group.getKey() + ": " + String.join(", ", group.getValue()) + ".")
                .collect(Collectors.joining());
    }
}
