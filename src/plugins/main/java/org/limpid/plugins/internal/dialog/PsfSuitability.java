package org.limpid.plugins.internal.dialog;

import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;
import org.limpid.io.internal.imagej.VoxelSize;

/** Whether an image could be the PSF of another, as far as their axes, calibrations and metadata tell. */
final class PsfSuitability {
    /** A PSF whose pixels are further than this from the image's was taken with another objective or zoom. */
    private static final double GREATEST_RATIO = 2.5;

    /** The share by which the aperture or the wavelength of one microscope may differ. */
    private static final double TOLERANCE = 0.05;

    private PsfSuitability() {}

    static boolean suits(Hyperstack psf, Hyperstack image) {
        boolean axes = !psf.equals(image)
                && (psf.channels() == 1 || psf.channels() == image.channels())
                && (psf.frames() == 1 || psf.frames() == image.frames())
                && (psf.shape().nz() > 1 || image.shape().nz() == 1);
        double ratio = psf.voxel()
                .filter(VoxelSize::metric)
                .flatMap(own -> image.voxel().filter(VoxelSize::metric).map(other -> own.x() / other.x()))
                .orElse(1.0);
        return axes
                && Math.max(ratio, 1 / ratio) <= GREATEST_RATIO
                && IntStream.range(0, image.channels())
                        .allMatch(channel -> agree(
                                optics(psf, channel % psf.channels()), new RecordedOptics(image, channel).figures()));
    }

    private static boolean agree(Map<OpticalParameter, Double> one, Map<OpticalParameter, Double> other) {
        return Stream.of(OpticalParameter.NA, OpticalParameter.WAVELENGTH)
                .filter(figure -> one.containsKey(figure) && other.containsKey(figure))
                .allMatch(figure -> Math.abs(one.get(figure) / other.get(figure) - 1) <= TOLERANCE);
    }

    /** As its metadata has them, or the line of info with which Limpid made it. */
    private static Map<OpticalParameter, Double> optics(Hyperstack psf, int channel) {
        Map<OpticalParameter, Double> figures = new RecordedOptics(psf, channel).figures();
        String info = Objects.toString(psf.image().getInfoProperty(), "");
        for (OpticalParameter figure : OpticalParameter.values()) {
            Matcher own = Pattern.compile(
                            "(?m)^Limpid_(?:psf_)?c" + (channel + 1) + " =.* " + figure + "=(\\d+(?:\\.\\d+)?)")
                    .matcher(info);
            if (own.find()) {
                figures.put(figure, Double.parseDouble(own.group(1)));
            }
        }
        return figures;
    }
}
