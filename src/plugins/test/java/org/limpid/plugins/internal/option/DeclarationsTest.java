package org.limpid.plugins.internal.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.io.internal.zarr.ZarrLayout;
import org.limpid.plugins.internal.entry.MenuEntry;
import org.limpid.restore.BlindSolver;
import org.limpid.restore.Boundary;
import org.limpid.restore.Constraint;
import org.limpid.restore.Frame;
import org.limpid.restore.MaskSolver;
import org.limpid.restore.Metric;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.PsfForm;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Refinement;
import org.limpid.restore.Repair;
import org.limpid.restore.Solver;
import org.limpid.restore.SparsePenalty;
import org.limpid.restore.SparseSolver;
import org.limpid.restore.StepLength;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** What must agree with the commands' annotations. */
class DeclarationsTest {
    private static final Path ROOT = Path.of(System.getProperty("limpid.root"));

    @Test
    void choicesAreTheConstantsOfTheCore() {
        Map<String, Object[]> constants = new HashMap<>();
        constants.put("model", PsfModel.values());
        constants.put("prior", Prior.values());
        constants.put("noise", Noise.values());
        constants.put("boundary", Boundary.values());
        constants.put("repair", Repair.values());
        constants.put("refine", Refinement.values());
        constants.put("metric", Metric.values());
        constants.put("steplength", StepLength.values());
        constants.put("phantom", Phantom.values());
        constants.put("penalty", SparsePenalty.values());
        constants.put("psf-model", PsfForm.values());
        constants.put(
                "psf-prior",
                new Prior[] {Prior.AUTO, Prior.NONE, Prior.HYPERSURFACE, Prior.TIKHONOV0, Prior.TIKHONOV1});
        constants.put("structure", new Object[] {"auto", "classes", "optical", "stack"});
        constants.put(
                "constraint",
                Stream.concat(Stream.of("none"), Stream.of(Constraint.values())).toArray());
        constants.put("deconvolve solver", Solver.values());
        constants.put("blind solver", BlindSolver.values());
        constants.put("semiblind solver", new Object[] {"auto", "spa"});
        constants.put("semiblind steplength", new Object[] {"auto", "exact", "backtracking"});
        constants.put("compress solver", MaskSolver.values());
        constants.put("fill", new Object[] {"auto", "zero", "nonzero"});
        constants.put("denoise solver", SparseSolver.values());
        constants.put(
                "denoise noise", EnumSet.complementOf(EnumSet.of(Noise.CAUCHY)).toArray());
        constants.put(
                "recover solver", EnumSet.complementOf(EnumSet.of(Solver.RL)).toArray());
        constants.put(
                "command",
                Tool.ALL.stream()
                        .filter(tool -> tool.subject().isPresent())
                        .map(Tool::word)
                        .toArray());
        constants.put("format", new Object[] {"tif", "ome.tif", "ome.zarr"});
        constants.put("type", new Object[] {"float", "16-bit"});
        constants.put("skew-axis", new Object[] {"x", "y"});
        constants.put("tuning", new Object[] {"each", "shared"});
        constants.put("zarr-version", ZarrLayout.VERSIONS.toArray());
        constants.put("simulate noise", SimulatedCamera.Kind.values());
        for (Tool tool : Tool.ALL) {
            for (Option option : tool.options()) {
                String key = tool.word() + " " + option.name();
                Object[] expected = constants.getOrDefault(key, constants.getOrDefault(option.name(), new Object[0]));
                assertThat(option.choices())
                        .as(option.name())
                        .isEqualTo(Arrays.stream(expected).map(Object::toString).toList());
            }
        }
    }

    @Test
    void whatADialogOffersOrExplainsIsAccepted() {
        for (Tool tool : Tool.ALL) {
            for (Option option : tool.options()) {
                for (Attr word : option.field().getAnnotation(Parameter.class).attrs()) {
                    Map<Option, String> given = new HashMap<>(Map.of(option, word.name()));
                    if (tool.word().equals("batch")) {
                        given.put(tool.option("input"), System.getProperty("limpid.root") + "/test-images");
                        given.put(tool.option("output"), "target/unwritten");
                    }
                    assertThatNoException().isThrownBy(() -> tool.invocation(given));
                }
            }
        }
        assertThat(Tool.named("denoise").option("frame").offers())
                .containsAll(Stream.of(Frame.values()).map(Frame::toString).toList());
        assertThat(Tool.named("psf").option("model").explained("scalar")).isEqualTo("scalar (widefield)");
    }

    @Test
    void aMissingFileIsNamedAsInTheDialogToo() {
        assertThatThrownBy(() -> Tool.named("compress").invocation(Map.of()))
                .hasMessageStartingWith("The option output is missing. Save as:");
        assertThatThrownBy(() -> Tool.named("batch").invocation(Map.of()))
                .hasMessageStartingWith("The option input is missing. Input folder:");
    }

    @Test
    void noOptionIsRememberedBySciJavaOrLacksHelp() {
        assertThat(Tool.ALL.stream().flatMap(tool -> tool.options().stream())).allSatisfy(option -> {
            assertThat(option.field().getAnnotation(Parameter.class).persist()).isFalse();
            assertThat(option.label()).isNotBlank();
            assertThat(option.description()).endsWith(".");
        });
    }

    /** ImageJ's recorder would take the later key for a duplicate, and say so in a dialog. */
    @Test
    void noKeyIsTheEndOfAnEarlierOne() {
        for (Tool tool : Tool.ALL) {
            List<String> keys = tool.options().stream().map(Option::key).toList();
            for (int i = 1; i < keys.size(); i++) {
                String later = keys.get(i);
                assertThat(keys.subList(0, i)).noneMatch(earlier -> earlier.endsWith(later));
            }
        }
    }

    @Test
    void theMenuListsEachCommandThroughTheBridgeAlone() throws IOException {
        List<String> menu = Files.readAllLines(ROOT.resolve("plugins.config"));
        List<Tool> listed =
                Tool.ALL.stream().filter(tool -> !tool.word().equals("convert")).toList();
        assertThat(menu.stream().filter(line -> !line.startsWith("#"))).hasSameSizeAs(listed);
        for (Tool tool : listed) {
            Class<?> type = tool.outputs().get(0).field().getDeclaringClass();
            assertThat(menu)
                    .contains("Plugins>Limpid, \"%s\", %s(\"%s\")"
                            .formatted(tool.label(), MenuEntry.class.getName(), type.getName()));
            assertThat(type.getAnnotation(Plugin.class).menuPath()).isEmpty();
        }
    }

    @Test
    void theReferencePageIsCurrent() throws IOException {
        String page = """
                # Options

                This page is generated from the commands' declarations. Option `read-noise` is `--read-noise` in the shell,
                `read_noise` in a macro and `readNoise` in a script. The dialog keeps those marked * in its advanced section.
                """ + Tool.ALL.stream().map(DeclarationsTest::section).collect(Collectors.joining());
        Files.writeString(Path.of("target/options.md"), page);
        assertThat(ROOT.resolve("docs/options.md"))
                .as("Copy src/plugins/target/options.md to docs.")
                .hasContent(page);
    }

    private static String section(Tool tool) {
        StringBuilder text =
                new StringBuilder("\n## %s (`%s`)\n\n%s\n\n".formatted(tool.label(), tool.word(), tool.description()));
        text.append("| Option | In the dialog | Default | Meaning |\n|---|---|---|---|\n");
        for (Option option : tool.options()) {
            String value = tool.invocation().text(option);
            text.append("| `%s` | %s%s | %s | %s |\n"
                    .formatted(
                            option.name(),
                            option.label(),
                            option.isAdvanced() ? " *" : "",
                            option.isRequired() ? "needed" : value.isEmpty() ? "none" : "`" + value + "`",
                            option.help()));
        }
        text.append("\n| Result | Meaning |\n|---|---|\n");
        tool.outputs().forEach(output -> text.append("| `%s` | %s |\n".formatted(output.name(), output.description())));
        return text.toString();
    }
}
