package org.limpid.io.internal;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import ij.ImagePlus;
import ij.ImageStack;
import java.io.IOException;
import java.nio.file.Path;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;

/** Reads a TIFF file: ImageJ's, a single-file OME-TIFF, or a plain series of pages, which are taken as slices. */
final class TiffFile {
    private TiffFile() {}

    static ImagePlus read(Path file) throws IOException {
        try (ImageInputStream in = new FileImageInputStream(file.toFile())) {
            TiffTags tags = TiffTags.read(in);
            String title = file.getFileName().toString();
            if (tags.description().startsWith("ImageJ=")) {
                ImageJTiff imageJ = new ImageJTiff(file, tags);
                return imageJ.describe(title, imageJ.isContiguous() ? imageJ.planes(in) : pages(file, tags));
            }
            ImageStack stack = pages(file, tags);
            if (tags.description().contains("<OME") || tags.description().contains(":OME ")) {
                return new OmeXml(tags.description()).describe(title, stack);
            }
            ImagePlus image = DeclaredShape.assemble(title, stack, tags);
            tags.calibrate(image.getCalibration());
            if (!image.isComposite()) {
                tags.colour(image);
            }
            return image;
        }
    }

    private static ImageStack pages(Path file, TiffTags tags) throws IOException {
        ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
        try (ImageInputStream in = new CompressibleFile(file)) {
            reader.setInput(in);
            ImageStack stack = new ImageStack(reader.getWidth(0), reader.getHeight(0));
            for (int page = 0; page < tags.pages(); page++) {
                Stacks.addBands(stack, reader.readRaster(page, null), tags.colours(), tags.isSigned());
            }
            return stack;
        } finally {
            reader.dispose();
        }
    }

    /**
     * The decoder takes a page of more than 512 times the file's length for damaged, but a mask shrinks by up to 1032
     * under Deflate, and further under LZW. The true length has been checked against the tags.
     */
    private static final class CompressibleFile extends FileImageInputStream {
        CompressibleFile(Path file) throws IOException {
            super(file.toFile());
        }

        @Override
        public long length() {
            return 8 * super.length();
        }
    }
}
