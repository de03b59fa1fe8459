package org.limpid.plugins.internal.option;

import static org.assertj.core.api.Assertions.assertThat;

import ij.IJ;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.limpid.internal.imaging.layout.Layout;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.run.ChannelPsfs;
import org.limpid.plugins.internal.run.Channels;
import org.limpid.plugins.internal.run.GivenOptics;
import org.limpid.plugins.internal.run.GivenPsf;
import org.limpid.plugins.internal.run.PerChannel;
import org.limpid.restore.PsfModel;

/** A host that keeps what was made, as a batch does. */
class SetUpOnceTest implements Host {
    private final Map<Object, Object> made = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();

    @Test
    void aPsfIsComputedOnceForItsOpticsAndEachImageHearsItsWarnings() {
        Img<FloatType> first = psf(32, "520");
        List<String> said = List.copyOf(warnings);
        warnings.clear();
        assertThat(psf(32, "520").size()).isEqualTo(first.size());
        assertThat(made).hasSize(1);
        assertThat(warnings).isNotEmpty().isEqualTo(said);

        psf(32, "610");
        psf(48, "520");
        assertThat(made).hasSize(3);
    }

    /** Its pixels are far too coarse. */
    private Img<FloatType> psf(int side, String wavelength) {
        GivenOptics optics = new GivenOptics(
                PsfModel.AUTO,
                Map.of(
                        OpticalParameter.NA,
                        "1.4",
                        OpticalParameter.IMMERSION,
                        "oil",
                        OpticalParameter.PIXEL,
                        "400",
                        OpticalParameter.WAVELENGTH,
                        wavelength));
        return ChannelPsfs.of(
                        new Hyperstack(IJ.createImage("a", side, side, 1, 8)),
                        PerChannel.of(
                                Channels.all(1),
                                channel -> new GivenPsf(Optional.empty(), optics, Layout.PLAIN, Optional.empty())),
                        this)
                .volume(0, 0);
    }

    @Override
    public <T> T once(Object key, Class<T> type, Supplier<T> maker) {
        return type.cast(made.computeIfAbsent(key, absent -> maker.get()));
    }

    @Override
    public void progress(double fraction) {}

    @Override
    public void note(String message) {}

    @Override
    public void warn(String message) {
        warnings.add(message);
    }
}
