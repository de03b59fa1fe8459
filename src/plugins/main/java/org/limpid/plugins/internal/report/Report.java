package org.limpid.plugins.internal.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import ij.ImagePlus;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.internal.imaging.refine.PsfRefinement;
import org.limpid.internal.run.Assessment;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Remark;
import org.limpid.internal.tune.Planner;
import org.limpid.internal.tune.Trial;
import org.limpid.io.internal.Checksums;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.io.internal.text.TextLines;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.page.Html;
import org.limpid.restore.BadInputException;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.internal.Access;

/** The record of a run: as lines for the image's info, and as the JSON that docs/files.md describes. */
public final class Report {
    /** Raised when a field is removed or changes its meaning. Adding one does not raise it. */
    static final int FORMAT = 1;

    private final JsonObject root = new JsonObject();
    private final JsonArray warnings = new JsonArray();
    private final JsonArray notes = new JsonArray();
    private final JsonArray channels = new JsonArray();
    private final JsonArray volumes = new JsonArray();
    private final StringBuilder info = new StringBuilder();

    /** Each channel's entry, and all that was remarked of it and its time points. */
    private final Map<Integer, JsonObject> entries = new HashMap<>();

    private final Map<Integer, List<Remark>> remarked = new HashMap<>();

    private final Map<Integer, Inspection> inspections = new HashMap<>();

    // Of the image, which may be closed before the report is written.
    private String size = "";
    private int channelCount = 1;
    private int frameCount = 1;

    private Optional<VoxelSize> voxel = Optional.empty();
    private boolean page;

    /** The PSF and the mask may be null. */
    public Report(String command, ImagePlus image, ImagePlus psf, ImagePlus mask) {
        root.addProperty("format", FORMAT);
        describe("version", version());
        describe("command", command);
        describe("image", image.getTitle());
        if (psf != null) {
            describe("psf", psf.getTitle());
        }
        if (mask != null) {
            describe("mask", mask.getTitle());
        }
        root.add("warnings", warnings);
        root.add("notes", notes);
        root.add("channels", channels);
        root.add("volumes", volumes);
    }

    /** Records what it takes to repeat the run of a restoring command: the options as they were given, by their names in the shell. */
    public void describeRun(
            Hyperstack image, Optional<VoxelSize> voxelSize, Map<String, String> options, boolean asPage) {
        size = image.describe();
        channelCount = image.channels();
        frameCount = image.frames();
        voxel = voxelSize;
        page = asPage;
        root.addProperty("fingerprint", Checksums.glance(image));
        root.addProperty("channel-count", channelCount);
        JsonObject given = new JsonObject();
        options.forEach(given::addProperty);
        root.add("options", given);
    }

    /** Reads a report of either kind. */
    public static JsonObject read(Path file) {
        String text = TextLines.read(file, TextLines::rest);
        try {
            JsonObject report = JsonParser.parseString(
                            ReportPage.isNamedAsPage(file) ? Html.dataIn(text).orElse("") : text)
                    .getAsJsonObject();
            if (report.get("format").getAsInt() > FORMAT) {
                throw new BadInputException(
                        "Cannot read " + file + ": a later version of Limpid wrote it. Use that version.");
            }
            return report;
        } catch (BadInputException e) {
            throw e;
        } catch (RuntimeException e) {
            Matcher line = Pattern.compile("at line (\\d+)").matcher(String.valueOf(e.getMessage()));
            throw new BadInputException(
                    "Cannot read " + file + ": it is no report of Limpid's, or is damaged"
                            + (line.find() && !ReportPage.isNamedAsPage(file) ? " in line " + line.group(1) : "") + ".",
                    e);
        }
    }

    public void writeJson(OutputStream out) throws IOException {
        out.write(Json.bytes(root));
    }

    /** Settings with their names in the shell, as a macro would give them. */
    public static String macroWords(Map<String, String> settings) {
        return settings.entrySet().stream()
                .map(setting -> setting.getKey().replace('-', '_') + "=" + setting.getValue())
                .collect(Collectors.joining(" "));
    }

    /** A host that also records here what it is told about the whole image, and shows no progress. */
    public Host listeningTo(Host host) {
        return new ForwardingHost(host) {
            @Override
            public void progress(double fraction) {
                super.progress(0);
            }

            @Override
            public void note(String message) {
                notes.add(message);
                super.note(message);
            }

            @Override
            public void warn(String message) {
                warnings.add(message);
                super.warn(message);
            }
        };
    }

    /** Records what was chosen for a channel, counted from 0. In a series, each time point finds its own saturation. */
    public void add(
            int channel, Planner.Choice tuning, List<Remark> remarks, Map<String, String> optics, boolean series) {
        Map<String, String> settings = new LinkedHashMap<>(optics);
        settings.putAll(tuning.plan().describe());
        if (series) {
            settings.remove("saturation", "none");
        }
        JsonObject estimates = new JsonObject();
        tuning.estimates().forEach(estimates::addProperty);
        PsfRefinement.estimates(tuning.plan().instrument()).forEach(estimates::addProperty);
        JsonArray search = new JsonArray();
        for (Trial trial : tuning.trials()) {
            JsonObject entry = new JsonObject();
            entry.addProperty("prior", trial.prior().toString());
            entry.addProperty("weight", trial.weight());
            entry.addProperty("loss", trial.loss());
            search.add(entry);
        }
        JsonObject entry = addChannel(channel, settings);
        entry.add("estimates", estimates);
        entry.add("search", search);
        entry.add("warnings", Json.array(Remark.texts(remarks, true)));
        entry.add("notes", Json.array(Remark.texts(remarks, false)));
        weigh(channel, remarks);
    }

    /** Records the settings of a channel, counted from 0, for which nothing was estimated or searched. */
    public JsonObject addChannel(int channel, Map<String, String> settings) {
        JsonObject entry = new JsonObject();
        entry.addProperty("channel", channel + 1);
        entry.add("settings", Json.typed(settings));
        entry.add("estimates", new JsonObject());
        List.of("search", "warnings", "notes").forEach(list -> entry.add(list, new JsonArray()));
        channels.add(entry);
        entries.put(channel, entry);
        addInfo("c" + (channel + 1), macroWords(settings));
        return entry;
    }

    /** Records the result for a channel and a time point, both counted from 0. */
    public JsonObject add(int channel, int frame, Outcome restored) {

        JsonArray objective = new JsonArray();
        restored.objective().forEach(objective::add);
        JsonObject volume = new JsonObject();
        volume.addProperty("channel", channel + 1);
        volume.addProperty("frame", frame + 1);
        volume.add("settings", Json.typed(restored.settings()));
        volume.addProperty("iterations", restored.iterations());
        volume.addProperty("converged", restored.converged());
        volume.add("warnings", Json.array(restored.warnings()));
        volume.add("notes", Json.array(restored.notes()));
        if (!restored.sliceFactors().isEmpty()) {
            JsonArray factors = new JsonArray();
            restored.sliceFactors().forEach(factors::add);
            volume.add("slice-factors", factors);
        }
        volume.add("objective", objective);
        volumes.add(volume);
        weigh(channel, restored.remarks());
        return volume;
    }

    /** The same, with what was found of the PSF. */
    public void add(int channel, int frame, JointRestoration joint) {
        JsonObject volume = add(channel, frame, Access.inside(joint.restoration(), Outcome.class));
        JsonObject estimates = new JsonObject();
        joint.estimates().forEach(estimates::addProperty);
        volume.addProperty("psf-kept", joint.keptPsf());
        volume.add("estimates", estimates);
        String place = "c" + (channel + 1) + "_t" + (frame + 1) + "_";
        addInfo(place + "psf_kept", String.valueOf(joint.keptPsf()));
        joint.estimates().forEach((name, value) -> addInfo(place + name, Numbers.text(value)));
    }

    /** Lets remarks count towards a channel's verdict. Those of a tuning or an outcome that was added do so already. */
    public void weigh(int channel, List<Remark> remarks) {
        remarked.computeIfAbsent(channel, key -> new ArrayList<>()).addAll(remarks);
    }

    /** Records the verdict on a channel once all its time points are in, and returns it as a line for the log. */
    public String conclude(int channel) {
        Assessment assessment = Assessment.of(remarked.get(channel));
        entries.get(channel).addProperty("verdict", assessment.verdict().toString());
        entries.get(channel).add("reasons", Json.array(assessment.reasons()));
        addInfo("c" + (channel + 1) + "_verdict", assessment.verdict().toString());
        return assessment.summary();
    }

    /** Lines of the form key = value, which the macro function getInfo reads if the key has no dot. */
    public String info() {
        return info.toString();
    }

    /** The info, once every channel of a restoring command has its verdict. It then has the methods too. */
    public String finish() {
        describe("methods", Methods.of(this).paragraph());
        return info();
    }

    /** Of each channel that has a verdict. */
    public List<ChannelSummary> summaries() {
        return new TreeSet<>(entries.keySet())
                .stream()
                        .filter(channel -> entry(channel).has("verdict"))
                        .map(channel -> new ChannelSummary(
                                channel + 1,
                                entry(channel).get("verdict").getAsString(),
                                Json.texts(entry(channel), "reasons"),
                                settings(channel).getOrDefault("prior", ""),
                                settings(channel).getOrDefault("weight", ""),
                                volumes(channel)
                                        .mapToInt(volume ->
                                                volume.get("iterations").getAsInt())
                                        .max()
                                        .orElse(0)))
                        .toList();
    }

    /** Those of a channel, counted from 0, with those of its first time point where it has none for all. */
    public Map<String, String> settings(int channel) {
        Map<String, String> settings = new LinkedHashMap<>();
        Stream.concat(Stream.of(entry(channel)), volumes(channel).limit(1))
                .forEach(own -> own.getAsJsonObject("settings")
                        .asMap()
                        .forEach((name, value) -> settings.putIfAbsent(
                                name,
                                value.getAsJsonPrimitive().isNumber()
                                        ? Numbers.text(value.getAsNumber())
                                        : value.getAsString())));
        return settings;
    }

    /** Whether the run is to {@link #inspect} its channels. */
    public boolean wantsPage() {
        return page;
    }

    public void inspect(int channel, Inspection inspection) {
        inspections.put(channel, inspection);
    }

    /** The size that the image was taken to have. */
    public Optional<VoxelSize> voxel() {
        return voxel;
    }

    Inspection inspection(int channel) {
        return inspections.get(channel);
    }

    JsonObject root() {
        return root;
    }

    JsonObject entry(int channel) {
        return entries.get(channel);
    }

    Stream<JsonObject> volumes(int channel) {
        return volumes.asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(volume -> volume.get("channel").getAsInt() == channel + 1);
    }

    List<Remark> remarks(int channel) {
        return remarked.get(channel);
    }

    int channels() {
        return channelCount;
    }

    int frames() {
        return frameCount;
    }

    String imageInWords() {
        return size + voxel.map(sides -> "; voxels of " + sides).orElse("") + ".";
    }

    /** Records a fact about the whole run. */
    public void describe(String key, String value) {
        root.addProperty(key, value);
        addInfo(key, value);
    }

    private void addInfo(String key, String value) {
        info.append("Limpid_")
                .append(key.replace('-', '_'))
                .append(" = ")
                .append(value)
                .append('\n');
    }

    /** Limpid's version. */
    public static String version() {
        try (InputStream in = Report.class.getResourceAsStream("version.txt")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
