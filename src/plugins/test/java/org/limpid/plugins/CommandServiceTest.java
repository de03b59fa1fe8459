package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Prior;
import org.scijava.Context;
import org.scijava.app.StatusService;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.log.LogLevel;
import org.scijava.log.LogService;

class CommandServiceTest {
    private final Context context = new Context(CommandService.class, StatusService.class);
    private final CommandService commands = context.service(CommandService.class);

    @AfterEach
    void dispose() {
        context.dispose();
    }

    @Test
    void theCommandsChainAndGiveTheBridgesPixels() throws ExecutionException, InterruptedException {
        CommandModule simulated =
                commands.run(Simulate.class, true, "size", "48x48").get();
        Object image = simulated.getOutput("output");
        Object psf = simulated.getOutput("psfOut");
        CommandModule restored = commands.run(
                        Deconvolve.class, true, "image", image, "psf", psf, "prior", Prior.TV, "weight", 0.01)
                .get();
        ImagePlus result = (ImagePlus) restored.getOutput("output");
        ImagePlus expected =
                new Trial("deconvolve", "image", image, "psf", psf, "prior", "tv", "weight", "0.01").output();
        assertThat(result.getProcessor().getPixels())
                .isEqualTo(expected.getProcessor().getPixels());
        assertThat(restored.isInputResolved("mask")).isTrue();

        CommandModule compared = commands.run(
                        Compare.class,
                        true,
                        "image",
                        result,
                        "reference",
                        simulated.getOutput("truthOut"),
                        "original",
                        image)
                .get();
        assertThat((Double) compared.getOutput("isnr")).isGreaterThan(1);
    }

    @Test
    void aMatrixIsAnImageOrAFile(@TempDir Path folder) throws ExecutionException, InterruptedException, IOException {
        ImagePlus counts = new ImagePlus("g", new FloatProcessor(2, 1, new float[] {6, 20}));
        Path file = Files.writeString(folder.resolve("h.mtx"), "%%MatrixMarket matrix array real general\n2 1\n3\n10");
        ImagePlus image = new ImagePlus("h", new FloatProcessor(1, 2, new float[] {3, 10}));
        for (Object matrix : List.of(image, file, file.toFile(), file.toString())) {
            CommandModule done = commands.run(Recover.class, true, "image", counts, "matrix", matrix, "weight", 0)
                    .get();
            assertThat(((ImagePlus) done.getOutput("output")).getProcessor().getf(0))
                    .isCloseTo(2, within(1e-3f));
        }
    }

    @Test
    void sciJavaFindsTheCommandsByName() {
        assertThat(commands.getCommand(Deconvolve.class.getName()).getName()).isEqualTo("limpid.deconvolve");
        assertThat(commands.getCommand(Deconvolve.class.getName()).canRunHeadless())
                .isTrue();
    }

    @Test
    void choicesAndRangesAreEnforced() {
        context.service(LogService.class).setLevel(LogLevel.NONE);
        assertThatThrownBy(() ->
                        commands.run(Simulate.class, true, "phantom", "cellz").get())
                .rootCause()
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("one of cells, fibres, spots");
        assertThatThrownBy(
                        () -> commands.run(Simulate.class, true, "channels", 0).get())
                .rootCause()
                .hasMessageContaining("at least 1");
    }
}
