package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.FloatProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.io.internal.imagej.Hyperstack;

class DenoiseTest {
    private final ImagePlus image = new Trial("simulate", "size", "96x96", "channels", 2, "photons", 400).output();

    @ParameterizedTest
    @ValueSource(ints = {255, 200})
    void theSaturatedChannelIsNamedInTheLogAndTheReport(int level, @TempDir Path folder) throws IOException {
        image.getStack().getProcessor(2).max(level);
        Path report = folder.resolve("report.json");
        Trial trial = new Trial("denoise", "image", image, "frame", "orthogonal", "report", report);
        String warning = "Channel 2: Some pixels are saturated, at " + level + ".";
        assertThat(trial.warnings).singleElement().asString().startsWith(warning);
        assertThat(Files.readString(report)).contains(warning);
    }

    @Test
    void neighboursHelpEachChannelOfATimeLapseWholeOrInTiles() {
        Grid light = Phantom.CELLS.draw(new Shape(128, 96, 1), 1, 1);
        light.rescale(20, 3);
        SimulatedCamera camera = new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0);
        ImageStack planes = new ImageStack(128, 96);
        for (int i = 0; i < 6; i++) {
            Grid exposed = camera.expose(light, i + 1);
            FloatProcessor plane = new FloatProcessor(128, 96);
            for (int p = 0; p < 128 * 96; p++) {
                plane.setf(p, exposed.get(p % 128, p / 128, 0));
            }
            planes.addSlice(plane);
        }
        ImagePlus series = new ImagePlus("series", planes);
        series.setDimensions(2, 1, 3);
        for (String tile : List.of("auto", "64x96")) {
            Hyperstack result =
                    new Hyperstack(new Trial("denoise", "image", series, "neighbours", 1, "tile", tile).output());
            Hyperstack alone = new Hyperstack(new Trial("denoise", "image", series, "tile", tile).output());
            for (int i = 0; i < 6; i++) {
                assertThat(Norms.squaredDistance(result.finiteVolume(i % 2, i / 2, "result"), light))
                        .isLessThan((i / 2 == 1 ? 0.63 : 0.8)
                                * Norms.squaredDistance(alone.finiteVolume(i % 2, i / 2, "result"), light));
            }
        }
    }

    @Test
    void anImageThatIsNotClippedGivesNoWarning() {
        assertThat(new Trial("denoise", "image", image, "frame", "orthogonal").warnings)
                .isEmpty();
    }
}
