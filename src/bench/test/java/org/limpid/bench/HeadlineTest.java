package org.limpid.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With no settings, against Richardson-Lucy stopped at its best iteration: the figure that the README quotes. */
@Tag("quality")
class HeadlineTest {
    private static final Path DATA = Path.of(System.getProperty("limpid.root")).resolve("../shared/data");
    private static final Map<Scene, Double> RATIOS = new HashMap<>();

    @Test
    void theSimulatedScenesLead() {
        List<Scene> simulated = AutomaticBenchmark.SCENES.stream()
                .filter(scene -> !scene.specimen().contains("/"))
                .toList();

        assertThat(meanRatio(simulated)).isLessThanOrEqualTo(0.83);
        assertThat(RATIOS.values()).allMatch(ratio -> ratio < 1.05);
    }

    @Test
    void allSixteenLead() {
        assumeTrue(
                Files.isDirectory(DATA) || Boolean.getBoolean("limpid.requireData"),
                "The public images are not in " + DATA);

        assertThat(meanRatio(AutomaticBenchmark.SCENES)).isLessThanOrEqualTo(0.87);
    }

    private static double meanRatio(List<Scene> scenes) {
        return Math.exp(scenes.stream()
                .mapToDouble(scene ->
                        Math.log(RATIOS.computeIfAbsent(scene, own -> AutomaticBenchmark.compare(own, DATA, 1))))
                .average()
                .orElseThrow());
    }
}
