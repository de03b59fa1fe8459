package org.limpid.io.internal;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.io.FileOpener;
import ij.io.ImageReader;
import ij.io.TiffDecoder;
import ij.measure.Calibration;
import ij.util.Tools;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Properties;
import javax.imageio.stream.ImageInputStream;

/** ImageJ's dialect of TIFF: axes and calibration in the description, and LUTs, labels and info in a private tag. */
final class ImageJTiff {

    private final TiffTags tags;
    private final FileInfo info;
    private final Properties description;

    ImageJTiff(Path file, TiffTags tags) throws IOException {
        this.tags = tags;
        Path absolute = file.toAbsolutePath();
        // ImageJ's decoder knows neither tiles nor BigTIFF.
        info = tags.isClassic()
                ? new TiffDecoder(
                                absolute.getParent() + "/",
                                absolute.getFileName().toString())
                        .getTiffInfo()[0]
                : bare(tags);
        description = new FileOpener(info).decodeDescriptionString(info);
    }

    private static FileInfo bare(TiffTags tags) {
        FileInfo info = new FileInfo();
        info.description = tags.description();
        info.pixelWidth = 1 / tags.number(TIFF.TAG_X_RESOLUTION, 1);
        info.pixelHeight = 1 / tags.number(TIFF.TAG_Y_RESOLUTION, 1);
        return info;
    }

    /** Whether the planes follow one another uncompressed. Above 4 GB only the first of them has a page. */
    boolean isContiguous() {
        boolean simple = info.fileType == FileInfo.GRAY8
                || info.fileType == FileInfo.COLOR8
                || info.fileType == FileInfo.GRAY16_UNSIGNED
                || info.fileType == FileInfo.GRAY32_FLOAT;
        return simple
                && tags.isClassic()
                && !tags.isSigned()
                && info.compression == FileInfo.COMPRESSION_NONE
                && tags.pages() <= info.nImages;
    }

    ImageStack planes(ImageInputStream in) throws IOException {
        long bytes = (long) info.width * info.height * info.getBytesPerPixel();
        if ((double) info.getOffset() + (double) bytes * info.nImages > (double) in.length()) {
            throw new EOFException();
        }
        in.seek(info.getOffset());
        ImageStack stack = new ImageStack(info.width, info.height);
        byte[] plane = new byte[Math.toIntExact(bytes)];
        for (int i = 0; i < info.nImages; i++) {
            in.readFully(plane);
            stack.addSlice(null, new ImageReader(info).readPixels(new ByteArrayInputStream(plane), 0));
        }
        return stack;
    }

    ImagePlus describe(String title, ImageStack stack) {
        int colours = tags.colours();
        for (int i = 0;
                info.sliceLabels != null && i < Math.min(stack.size(), colours * info.sliceLabels.length);
                i++) {
            stack.setSliceLabel(info.sliceLabels[i / colours], i + 1);
        }
        int channels = colours * (int) number("channels", 1);
        int frames = (int) number("frames", 1);
        int slices = (int) number("slices", Math.max(1, number("images", 1) * colours / channels / frames));
        int mode = switch (description.getProperty("mode", colours > 1 ? "composite" : "color")) {
            case "composite" -> CompositeImage.COMPOSITE;
            case "grayscale" -> CompositeImage.GRAYSCALE;
            default -> CompositeImage.COLOR;
        };
        ImagePlus image = Stacks.assemble(title, stack, new Stacks.Axes(channels, slices, frames), mode);
        calibrate(image);
        colour(image);
        image.setProperties(info.properties);
        if (info.info != null) {
            image.setProperty("Info", info.info);
        }
        return image;
    }

    private void calibrate(ImagePlus image) {
        Calibration calibration = image.getCalibration();
        if (info.pixelWidth > 0) {
            calibration.pixelWidth = info.pixelWidth;
            calibration.pixelHeight = info.pixelHeight;
            calibration.pixelDepth = info.pixelDepth;
            calibration.setUnit(info.unit);
            calibration.setYUnit(description.getProperty("yunit"));
            calibration.setZUnit(description.getProperty("zunit"));
        }
        calibration.xOrigin = number("xorigin", 0);
        calibration.yOrigin = number("yorigin", 0);
        calibration.zOrigin = number("zorigin", 0);
        calibration.frameInterval = number("finterval", 0);
        calibration.fps = number("fps", 0);
        calibration.setTimeUnit(description.getProperty("tunit", "sec"));
        calibration.setInvertY(Boolean.parseBoolean(description.getProperty("inverty")));
        if (info.valueUnit != null && image.getBitDepth() != 32 && description.containsKey("cf")) {
            boolean clip = Boolean.parseBoolean(description.getProperty("zeroclip"));
            calibration.setFunction(info.calibrationFunction, info.coefficients, info.valueUnit, clip);
        } else if (info.valueUnit != null) {
            calibration.setValueUnit(info.valueUnit);
        }
    }

    private void colour(ImagePlus image) {
        if (image instanceof CompositeImage composite && info.channelLuts != null) {
            for (int c = 0; c < Math.min(image.getNChannels(), info.channelLuts.length); c++) {
                composite.setChannelLut(Stacks.lut(info.channelLuts[c]), c + 1);
            }
        } else if (!image.isComposite()) {
            tags.colour(image);
        }
    }

    private double number(String key, double absent) {
        return Tools.parseDouble(description.getProperty(key), absent);
    }
}
