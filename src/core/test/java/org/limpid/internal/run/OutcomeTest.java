package org.limpid.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OutcomeTest {
    @Test
    void ofTheTilesRemarksOnPixelsTheFirstIsKeptWhateverItsWords() {
        Remark shared = new Remark(Remark.Kind.PSF, false, "12 pixels wide.");
        Outcome first = tile(new Remark(Remark.Kind.SATURATED, true, "One is clipped."), shared);
        Outcome second = tile(
                new Remark(Remark.Kind.SATURATED, true, "Many more."),
                new Remark(Remark.Kind.NOT_FINITE, true, "NaN."),
                shared);
        Outcome both = first.in("1: ").plus(second.in("2: "));
        assertThat(both.warnings()).containsExactly("1: One is clipped.", "2: NaN.");
        assertThat(both.notes()).containsExactly("12 pixels wide.");
    }

    private static Outcome tile(Remark... remarks) {
        return new Outcome(Map.of(), List.of(1.0), true, List.of(remarks));
    }
}
