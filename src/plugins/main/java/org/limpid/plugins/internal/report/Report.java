package org.limpid.plugins.internal.report;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import ij.ImagePlus;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.limpid.internal.imaging.refine.PsfRefinement;
import org.limpid.internal.run.Assessment;
import org.limpid.internal.run.Outcome;
import org.limpid.internal.run.Remark;
import org.limpid.internal.tune.Planner;
import org.limpid.internal.tune.Trial;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.Host;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.internal.Access;

/** The record of a run: as lines for the image's info, and as the JSON that docs/files.md describes. */
public final class Report {
    /** Raised when a field is removed or changes its meaning. Adding one does not raise it. */
    private static final int FORMAT = 1;

    private final JsonObject root = new JsonObject();
    private final JsonArray warnings = new JsonArray();
    private final JsonArray notes = new JsonArray();
    private final JsonArray channels = new JsonArray();
    private final JsonArray volumes = new JsonArray();
    private final StringBuilder info = new StringBuilder();

    /** Each channel's entry, and all that was remarked of it and its time points. */
    private final Map<Integer, JsonObject> entries = new HashMap<>();

    private final Map<Integer, List<Remark>> remarked = new HashMap<>();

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

    public void writeJson(OutputStream out) throws IOException {
        out.write(json(root));
    }

    /** The bytes of any of Limpid's JSON files. */
    public static byte[] json(Object tree) {
        String text = new GsonBuilder()
                .setPrettyPrinting()
                .disableHtmlEscaping()
                .create()
                .toJson(tree);
        return (text + "\n").getBytes(StandardCharsets.UTF_8);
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
        entry.add("warnings", array(Remark.texts(remarks, true)));
        entry.add("notes", array(Remark.texts(remarks, false)));
        weigh(channel, remarks);
    }

    /** Records the settings of a channel, counted from 0, for which nothing was estimated or searched. */
    public JsonObject addChannel(int channel, Map<String, String> settings) {
        JsonObject entry = new JsonObject();
        entry.addProperty("channel", channel + 1);
        entry.add("settings", typed(settings));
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
        volume.add("settings", typed(restored.settings()));
        volume.addProperty("iterations", restored.iterations());
        volume.addProperty("converged", restored.converged());
        volume.add("warnings", array(restored.warnings()));
        volume.add("notes", array(restored.notes()));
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
        entries.get(channel).add("reasons", array(assessment.reasons()));
        addInfo("c" + (channel + 1) + "_verdict", assessment.verdict().toString());
        return assessment.summary();
    }

    /** Lines of the form key = value, which the macro function getInfo reads if the key has no dot. */
    public String info() {
        return info.toString();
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

    private static JsonObject typed(Map<String, String> settings) {
        JsonObject typed = new JsonObject();
        settings.forEach((name, value) -> typed.add(name, typed(value)));
        return typed;
    }

    private static JsonPrimitive typed(String value) {
        if (value.equals("true") || value.equals("false")) {
            return new JsonPrimitive(Boolean.parseBoolean(value));
        }
        return value.matches("-?\\d[^x]*")
                ? new JsonPrimitive(new BigDecimal(value.replace(".0E", "E")))
                : new JsonPrimitive(value);
    }

    private static JsonArray array(List<String> texts) {
        JsonArray array = new JsonArray();
        texts.forEach(array::add);
        return array;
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
