package org.limpid.plugins.internal.option;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The names, choices and defaults on which users' macros, scripts and command lines rely. */
class ContractTest {
    private static final Path PROMISED =
            Path.of(System.getProperty("limpid.root"), "src/plugins/test/resources/contract.txt");

    @Test
    void theCommandsDeclareWhatWasPromised() throws IOException {
        List<String> promised = new ArrayList<>();
        for (String line : Files.readAllLines(PROMISED)) {
            String[] later = line.split(" also of ", -1);
            if (later.length > 1) {
                promised.replaceAll(known -> known.startsWith(later[0] + " (") ? known + " " + later[1] : known);
            } else if (!line.startsWith("#")) {
                promised.add(line);
            }
        }
        List<String> declared =
                Tool.ALL.stream().flatMap(tool -> lines(tool).stream()).toList();
        Files.write(Path.of("target/contract.txt"), declared);
        assertThat(declared)
                .as("Add what is new to %s. What is there must keep working.", PROMISED)
                .containsExactlyInAnyOrderElementsOf(promised);
    }

    private static List<String> lines(Tool tool) {
        List<String> lines = new ArrayList<>();
        lines.add("%s is \"%s\" and %s"
                .formatted(
                        tool.word(),
                        tool.label(),
                        tool.outputs().get(0).field().getDeclaringClass().getName()));
        Invocation defaults = tool.invocation();
        tool.options().stream()
                .sorted(Comparator.comparing(Option::key))
                .forEach(option -> lines.add("%s takes %s %s%s%s"
                        .formatted(
                                tool.word(),
                                typed(option),
                                option.isSubject()
                                        ? "first"
                                        : option.isRequired() ? "needed" : "=" + defaults.text(option),
                                option.choices().isEmpty() ? "" : " of ",
                                String.join(" ", option.choices()))));
        tool.outputs()
                .forEach(output -> lines.add("%s gives %s%s"
                        .formatted(
                                tool.word(),
                                typed(output),
                                output.kind() == Option.Kind.IMAGE
                                        ? ""
                                        : " in the column \"" + output.label() + "\"")));
        return lines;
    }

    private static String typed(Option option) {
        // The field of an image takes an ImagePlus among other things.
        boolean image = option.kind() == Option.Kind.IMAGE && !option.readsItsOwnFile();
        return option.key() + " (" + (image ? ImagePlus.class : option.field().getType()).getSimpleName() + ")";
    }
}
