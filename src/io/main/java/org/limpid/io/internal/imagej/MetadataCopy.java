package org.limpid.io.internal.imagej;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.util.List;
import java.util.stream.IntStream;

/** Gives an image what another has besides its pixels. */
public final class MetadataCopy {
    private static final List<Color> PRIMARIES = List.of(Color.RED, Color.GREEN, Color.BLUE);

    private MetadataCopy() {}

    /** The calibration, the LUTs, the properties and the info, for an image that holds the other's calibrated values. */
    public static void copy(Hyperstack original, ImagePlus image) {
        ImagePlus source = original.image();
        Calibration calibration = source.getCalibration().copy();
        String valueUnit = calibration.getValueUnit();
        calibration.disableDensityCalibration();
        calibration.setValueUnit(valueUnit);
        image.setCalibration(calibration);
        LUT[] luts = source.getLuts();
        int known = original.isRgb() ? original.channels() : luts.length;
        for (int c = 0; c < known && image.getNChannels() == original.channels(); c++) {
            Stacks.setLut(image, c, original.isRgb() ? LUT.createLutFromColor(PRIMARIES.get(c % 3)) : luts[c]);
        }
        image.setProperties(source.getPropertiesAsArray());
        image.setProperty("Info", original.info().isEmpty() ? null : original.info());
    }

    /** A result of the original's dimensions, which also has its labels and its position, and further lines of info. */
    static ImagePlus of(String title, ImageStack stack, Hyperstack original, String addedInfo) {
        ImagePlus source = original.image();
        IntStream.range(0, stack.size()).forEach(i -> stack.setSliceLabel(original.label(i), i + 1));

        ImagePlus image = Stacks.assemble(title, stack, original.order(), original.mode());
        copy(original, image);
        image.setPositionWithoutUpdate(source.getC(), source.getZ(), source.getT());
        if (!addedInfo.isEmpty()) {
            // Of two lines with one key, ImageJ would find the earlier.
            String info = original.info().stripTrailing().replaceAll("(?m)^Limpid_", "Earlier Limpid ");
            image.setProperty("Info", info.isEmpty() ? addedInfo : info + "\n" + addedInfo);
        }
        return image;
    }
}
