package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.option.Tool;
import org.scijava.Context;
import org.scijava.app.StatusService;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.log.LogLevel;
import org.scijava.log.LogService;

/** What scripts pass to the commands. */
class ImgLibInputsTest {
    private final Context context = new Context(CommandService.class, StatusService.class);
    private final List<String> log = new ArrayList<>();

    @BeforeEach
    void listen() {
        context.service(LogService.class).addLogListener(message -> log.add(message.text()));
        context.service(LogService.class).setLevel(LogLevel.INFO);
    }

    @AfterEach
    void dispose() {

        context.dispose();
    }

    private CommandModule run(Class<? extends Command> command, Object... inputs)
            throws ExecutionException, InterruptedException {
        return context.service(CommandService.class).run(command, true, inputs).get();
    }

    private static float at(Object image, long... place) {
        return ((RealType<?>) ((Img<?>) image).getAt(place)).getRealFloat();
    }

    private static Img<?> counting(long... sizes) {
        int[] values = IntStream.range(0, (int) Arrays.stream(sizes).reduce(1, (a, b) -> a * b))
                .toArray();
        return ArrayImgs.ints(values, sizes);
    }

    @Test
    void anImgAndAViewGiveTheResultOfTheirImagePlus() throws ExecutionException, InterruptedException {
        ImagePlus image = Trial.image(16, 1, 4, 1, (x, y, z) -> 10 + (x * y + z) % 17);
        ImagePlus psf = Trial.image(3, 1, 3, 1, (x, y, z) -> x == 1 && y == 1 && z == 1 ? 9 : 1);
        ImagePlus mask = Trial.image(16, 1, 4, 1, (x, y, z) -> x == 5 ? 0 : 1);
        RandomAccessibleInterval<?> shifted = Views.translate(new Hyperstack(psf).volume(0, 0), -1, 7, -1);

        CommandModule done = run(
                Deconvolve.class,
                "image",
                new Hyperstack(image).volume(0, 0),
                "psf",
                shifted,
                "mask",
                new Hyperstack(mask).volume(0, 0),
                "weight",
                0.01);

        ImagePlus expected =
                new Trial("deconvolve", "image", image, "psf", psf, "mask", mask, "weight", "0.01").output();
        assertThat(Arrays.deepEquals(
                        ((ImagePlus) done.getOutput("output")).getStack().getImageArray(),
                        expected.getStack().getImageArray()))
                .isTrue();
        assertThat(at(done.getOutput("img"), 3, 9, 2))
                .isEqualTo((float) expected.getStack().getVoxel(3, 9, 2));
        assertThat(log)
                .anyMatch(line -> line.startsWith("image does not name its axes, so it is taken as 4 slices"))
                .anyMatch(line -> line.startsWith("psf does not name"));
    }

    @ParameterizedTest
    @CsvSource({"auto, 2, 6, 1", "CTYX, 2, 1, 6", "TZYX, 1, 6, 2"})
    void theResultHasTheAxesOfTheImageInTheirOrder(String axes, int channels, int slices, int frames)
            throws ExecutionException, InterruptedException {
        CommandModule done = run(Convert.class, "image", counting(5, 4, 6, 2), "axes", axes);

        assertThat(((ImagePlus) done.getOutput("output")).getDimensions())
                .containsExactly(5, 4, channels, slices, frames);
        assertThat(((Img<?>) done.getOutput("img")).dimensionsAsLongArray()).containsExactly(5, 4, 6, 2);
        assertThat(at(done.getOutput("img"), 3, 2, 4, 1)).isEqualTo(3 + 5 * (2 + 4 * (4 + 6)));
    }

    @Test
    void aLineAndColoursAreImagesToo() throws ExecutionException, InterruptedException {
        Object line = run(Convert.class, "image", counting(9)).getOutput("img");
        Object colours = run(Convert.class, "image", ArrayImgs.argbs(new int[] {0, 0xff102030}, 2, 1))
                .getOutput("img");

        assertThat(((Img<?>) line).dimensionsAsLongArray()).containsExactly(9);
        assertThat(at(line, 7)).isEqualTo(7);
        assertThat(at(colours, 1, 0, 2)).isEqualTo(0x30);
    }

    @Test
    void whatIsNoImageIsRefusedAndNeverDropped() {
        Map<Object, String> wrong = Map.of(
                Map.of(),
                "must be an ImagePlus, an ImgLib2 image",
                "typo",
                "\"typo\" is neither",
                ArrayImgs.complexFloats(3, 3),
                "no real numbers");
        wrong.forEach((value, message) -> {
            assertThatThrownBy(() -> run(Denoise.class, "image", value))
                    .rootCause()
                    .hasMessageContaining(message);
            assertThatThrownBy(() -> run(Inpaint.class, "image", counting(4, 4), "mask", value))
                    .rootCause()
                    .hasMessageContaining(message);
        });
    }

    @Test
    void sciJavaListsNoCommandForTheSearch() {
        assertThat(context.service(CommandService.class).getCommands())
                .filteredOn(command -> command.getClassName().startsWith("org.limpid"))
                .hasSize(Tool.ALL.size())
                .noneMatch(CommandInfo::isVisible);
    }
}
