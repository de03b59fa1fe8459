package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.WindowManager;
import org.junit.jupiter.api.Test;
import org.limpid.restore.BadInputException;

/** The static entry, called by a script with no display. */
class LimpidTest {
    @Test
    void eachResultIsActiveAndKnownByItsTitle() {
        assertThat(Limpid.run("simulate", "phantom=spots size=32x32")).isEqualTo("spots");
        assertThat(Limpid.run("Limpid Deconvolve", "psf=spots-psf")).isEqualTo("spots-restored");
        assertThat(Limpid.run("deconvolve", "image=spots psf=spots-psf")).isEqualTo("spots-restored-1");
        assertThat(WindowManager.getCurrentImage().getTitle()).isEqualTo("spots-restored-1");
        assertThat(Limpid.run("compare", "reference=spots-restored"))
                .isEqualTo("relative-error\t0.00000\npsnr\tInfinity\nssim\t1.00000");
    }

    @Test
    void aFailureIsThrown() {
        assertThatThrownBy(() -> Limpid.run("sharpen", ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no command \"sharpen\"");
    }
}
