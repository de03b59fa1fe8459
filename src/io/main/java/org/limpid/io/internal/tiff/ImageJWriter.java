package org.limpid.io.internal.tiff;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.TiffEncoder;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.PixelSequence;
import org.limpid.io.internal.imagej.StoredType;
import org.limpid.restore.Monitor;

/** Writes ImageJ's TIFF, with axes, calibration, LUTs, labels and info. */
public final class ImageJWriter {
    private ImageJWriter() {}

    /** Takes an image in memory or a virtual stack, and the values that it stores. */
    public static void write(ImagePlus image, Hyperstack source, OutputStream out, Monitor monitor) throws IOException {
        FileSaver saver = new FileSaver(image);
        FileInfo info = image.getFileInfo();
        info.description = saver.getDescriptionString();
        info.info = image.getInfoProperty();
        info.sliceLabels = image.getStack().getSliceLabels();
        info.properties = image.getPropertiesAsArray();
        if (image.getStack().isVirtual()) {

            info.sliceLabels = IntStream.range(0, image.getStackSize())
                    .mapToObj(source::label)
                    .toArray(String[]::new);
            info.virtualStack = inOrder(source, monitor);
        }
        if (image.isComposite()) {
            saver.saveDisplayRangesAndLuts(image, info);
        }
        new TiffEncoder(info).write(out);
    }

    /** A stack whose planes can be asked for once, from the first to the last. */
    private static VirtualStack inOrder(Hyperstack source, Monitor monitor) {
        Iterator<float[]> planes = new PixelSequence(source, monitor);
        return new VirtualStack(source.shape().nx(), source.shape().ny()) {
            @Override
            public ImageProcessor getProcessor(int position) {
                FloatProcessor plane = new FloatProcessor(getWidth(), getHeight(), planes.next());
                return StoredType.of(source) == StoredType.UINT16 ? plane.convertToShort(false) : plane;
            }
        };
    }
}
