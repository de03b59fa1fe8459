package org.limpid.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import ij.ImagePlus;
import org.junit.jupiter.api.Test;
import org.limpid.plugins.internal.host.ForwardingHost;
import org.limpid.plugins.internal.host.GrowingResult;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.Tool;

class UnfinishedTest {
    @Test
    void aCancelledRunOffersTheChannelsThatAreFinished() {
        ImagePlus image = Trial.image(24, 3, 1, 1, (x, y, plane) -> 10 + (x * 7 + y * 3 + plane) % 11);
        Object[] options = {"image", image, "model", "gaussian", "width", 2, "pixel", 1, "weight", 0.01, "threads", 1};
        ImagePlus whole = new Trial("deconvolve", options).output();
        Tool tool = Tool.named("deconvolve");
        Invocation invocation = tool.invocation(
                MacroOptions.parse("model=gaussian width=2 pixel=1 weight=0.01 threads=1", tool.options()));
        invocation.setImage(tool.option("image"), image);

        GrowingResult.Unfinished kept = catchThrowableOfType(
                GrowingResult.Unfinished.class,
                () -> invocation.run(new ForwardingHost(Host.SILENT) {
                    private boolean escaped;

                    @Override
                    public void note(String message) {
                        escaped |= message.startsWith("Channel 3: Using");
                    }

                    @Override
                    public boolean isCancelled() {
                        return escaped;
                    }

                    @Override
                    public boolean offersUnfinished() {
                        return true;
                    }
                }));

        assertThat(kept).hasMessage("channel 1; channel 2");
        assertThat(kept.image().getStack().getPixels(2))
                .isEqualTo(whole.getStack().getPixels(2));
        assertThat((float[]) kept.image().getStack().getPixels(3)).containsOnly(0);
        assertThat(image.isLocked()).isFalse();
    }
}
