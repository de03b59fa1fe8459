package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Images;
import org.limpid.testing.Grids;

/** What {@link Monitor} promises, for the recipes that do not deconvolve. */
class MonitorTest {
    private final Img<FloatType> stack = Images.toImage(Grids.random(Grids.shape("16x12x3"), 0, 100, 1));

    @Test
    void anInterruptCancelsWorkOnPsfs() {
        TheoreticalPsf optics = TheoreticalPsf.builder()
                .model(PsfModel.GAUSSIAN)
                .pixel(1)
                .width(3)
                .build();
        for (Runnable work : List.<Runnable>of(
                optics::compute, () -> PsfMeasurement.builder().build().measure(stack))) {
            Thread.currentThread().interrupt();
            try {
                assertThatThrownBy(work::run).isInstanceOf(CancellationException.class);
            } finally {
                assertThat(Thread.interrupted()).isTrue();
            }
        }
    }

    @Test
    void progressOfCompressingAndDecompressingStaysBelowOne() {
        List<Double> there = new ArrayList<>();
        List<Double> back = new ArrayList<>();
        Compression.decompress(
                Compression.builder()
                        .iterations(5)
                        .build()
                        .compress(stack, there::add)
                        .bytes(),
                back::add);
        for (List<Double> reports : List.of(there, back)) {
            assertThat(reports).startsWith(0.0).isSorted().allMatch(done -> done < 1);
        }
    }
}
