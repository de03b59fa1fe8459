package org.limpid.bench.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.internal.blind.joint.ModifiedPalm;
import org.limpid.internal.blind.joint.Palm;
import org.limpid.internal.blind.joint.StoppingRules;
import org.limpid.internal.grid.Workers;

/** mPALM on the paper's problems, under the rules of the experiment. */
@Tag("quality")
class BlindDeblurringTest {

    private static final Path IMAGES =
            Path.of(System.getProperty("limpid.root")).resolve("../shared/data/classic");

    private Setup setup;

    @BeforeEach
    void findImages(@TempDir Path plots) {
        setup = new Setup(new Classics(IMAGES, new Page(System.out, plots)), 1, false, new Workers(1));
    }

    @Test
    void thePhantomAndItsPsfAreRecoveredInAFifthOfPalmsIterations() {
        BlindCase test = BlindCase.phantom(setup);
        assertThat(test.imageError(test.data())).isCloseTo(0.666, within(0.005));
        assertThat(test.psfError(test.start())).isCloseTo(0.381, within(0.001));
        BlindCase.Outcome fast = test.run("mPALM", ModifiedPalm::new, BlindDeblurring.RULES, setup.workers());
        assertThat(fast.course().last().error()).isLessThan(0.44);
        assertThat(test.psfError(fast.psf())).isLessThan(0.20);
        Course slow = test.run("PALM", Palm::new, new StoppingRules(1000, 0, 0), setup.workers())
                .course();
        assertThat(BlindDeblurring.catchingUp(fast.course(), slow).orElseThrow())
                .isLessThanOrEqualTo(200);
    }

    @Test
    void theSatelliteAndItsPsfAreRecovered() {
        assumeTrue(
                Files.isDirectory(IMAGES) || Boolean.getBoolean("limpid.requireData"),
                "the classic images, which may not be distributed, are not in " + IMAGES);
        BlindCase test = BlindCase.satellite(setup);
        BlindCase.Outcome outcome = test.run("mPALM", ModifiedPalm::new, BlindDeblurring.RULES, setup.workers());
        assertThat(outcome.course().last().error()).isLessThan(0.28);
        assertThat(test.psfError(outcome.psf())).isLessThan(0.45);
    }
}
