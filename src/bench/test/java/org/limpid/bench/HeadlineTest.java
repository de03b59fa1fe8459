package org.limpid.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.restore.Denoising;
import org.limpid.restore.Prior;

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
        assumeData();
        assertThat(meanRatio(AutomaticBenchmark.SCENES)).isLessThanOrEqualTo(0.83);
    }

    @Test
    void realTexturesLead() {
        assumeData();
        assertThat(meanRatio(TextureBenchmark.SCENES)).isLessThanOrEqualTo(0.90);
        assertThat(TextureBenchmark.SCENES).allMatch(scene -> RATIOS.get(scene) <= 1);
        assertThat(TextureBenchmark.errorOfPair(DATA, Prior.AUTO)).isLessThan(0.243);
    }

    @Test
    void denoisingBeatsTheBestGaussianFilterOnEachRealFrame() {
        assumeData();
        DoubleSummaryStatistics gains = DenoisingBenchmark.FRAMES.stream()
                .mapToDouble(name -> {
                    Grid noisy = DenoisingBenchmark.frame(DATA, name, "noisy");
                    Grid truth = DenoisingBenchmark.frame(DATA, name, "reference");
                    return DenoisingBenchmark.psnr(Denoising.builder(), noisy, truth)
                            - DenoisingBenchmark.ofBestGaussian(noisy, truth);
                })
                .summaryStatistics();
        assertThat(gains.getMin()).isPositive();
        assertThat(gains.getAverage()).isGreaterThan(0.7);
    }

    private static void assumeData() {
        assumeTrue(
                Files.isDirectory(DATA) || Boolean.getBoolean("limpid.requireData"),
                "The public images are not in " + DATA);
    }

    private static double meanRatio(List<Scene> scenes) {
        return Math.exp(scenes.stream()
                .mapToDouble(scene ->
                        Math.log(RATIOS.computeIfAbsent(scene, own -> AutomaticBenchmark.compare(own, DATA, 1))))
                .average()
                .orElseThrow());
    }
}
