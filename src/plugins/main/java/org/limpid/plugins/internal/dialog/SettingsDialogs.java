package org.limpid.plugins.internal.dialog;

import ij.IJ;
import java.awt.FileDialog;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.swing.JDialog;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.SavedSettings;
import org.limpid.plugins.internal.option.SettingsFile;
import org.limpid.plugins.internal.option.Tool;

/** Asks for a file, and loads a dialog's values from it or saves them there. */
final class SettingsDialogs {
    private SettingsDialogs() {}

    /** Returns a value for every option that a file may hold, but for those on how the image is read; nothing if the user cancelled. */
    static Optional<Map<Option, String>> load(Tool tool, Optional<Hyperstack> image, JDialog owner) {
        return Widget.askForFile(owner, "Load settings or a report", FileDialog.LOAD, "")
                .map(file -> {
                    SavedSettings saved = SavedSettings.read(Path.of(file), tool, Map.of());
                    Map<Option, String> values = new HashMap<>();
                    Invocation defaults = tool.invocation();
                    SavedSettings.savable(tool).stream()
                            .filter(option -> !option.isReading())
                            .forEach(option -> values.put(option, defaults.text(option)));
                    values.putAll(saved.options());
                    image.ifPresent(own -> values.putAll(saved.optionsFor(own, new ImageJHost(tool, false))));
                    return values;
                });
    }

    static void save(Tool tool, Map<Option, String> changed, JDialog owner) {
        Widget.askForFile(owner, "Save the settings", FileDialog.SAVE, "settings.txt")
                .ifPresent(file -> {
                    Map<Option, String> values = new HashMap<>(changed);
                    values.keySet().removeIf(Option::isReading);
                    values.replaceAll((option, text) ->
                            option.kind() == Option.Kind.IMAGE ? OpenImages.asFiles(option, text) : text);
                    OutputFiles.checkWritable(Path.of(file), List.of(".txt"));
                    OutputFiles.write(
                            Path.of(file),
                            out -> out.write(SettingsFile.text(
                                    tool, values, "Settings for " + tool.label() + ". Lengths are in nanometres.")));
                    IJ.showStatus("Saved " + file + ".");
                });
    }
}
