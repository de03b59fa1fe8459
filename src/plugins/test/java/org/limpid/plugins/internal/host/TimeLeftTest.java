package org.limpid.plugins.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
    private double now;
    private final TimeLeft left = new TimeLeft(() -> now);

    private String after(double seconds, double fraction) {
        now = seconds;
        return left.words(fraction);
    }

    @Test
    void aSlowStartIsForgotten() {
        assertThat(after(2, 0.01)).isEqualTo("1%");
        for (int second = 100; second < 600; second++) {
            after(second, (second - 100) / 1000.0);
        }

        assertThat(left.at(0.499).orElseThrow()).isCloseTo(501, within(2.0));
        assertThat(after(600, 0.5)).isEqualTo("50%, about 8 min left");
        assertThat(after(1050, 0.95)).isEqualTo("95%, about 50 s left");
        assertThat(after(1100, 1)).isEqualTo("100%");
    }

    @Test
    void partsAddUpInAnyOrder() {
        List<Double> heard = new ArrayList<>();
        WorkShares shares = new WorkShares(
                new ForwardingHost(Host.SILENT) {
                    @Override
                    public void progress(double fraction) {
                        heard.add(fraction);
                    }
                },
                4);
        Host small = shares.part(1);
        Host large = shares.part(3);

        large.progress(0.5);
        small.progress(1);
        large.progress(0.25);
        large.progress(1);

        assertThat(heard).containsExactly(0.375, 0.625, 0.625, Math.nextDown(1.0));
    }
}
