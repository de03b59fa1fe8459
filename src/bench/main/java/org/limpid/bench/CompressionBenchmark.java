package org.limpid.bench;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.jpeg.JPEGImageWriteParam;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.restore.CompressedImage;
import org.limpid.restore.Compression;

/** Compression against JPEG of the same size, and its cost against the image's size. Takes the folder of public data. */
public final class CompressionBenchmark {
    private static final List<String> IMAGES = List.of(
            "classic/trui.png",
            "classic/peppers.png",
            "classic/cameraman.png",
            "microscopy/mice-reference.tif",
            "microscopy/mice-noisy.tif");

    private CompressionBenchmark() {}

    public static void main(String[] args) throws IOException {
        System.out.println(
                "| Image | Size | Density | Bytes | MSE | JPEG's bytes | JPEG's MSE |\n" + "|---".repeat(7) + "|");
        for (String name : IMAGES) {
            Grid image = read(Path.of(args[0], name));
            for (double density : new double[] {0.01, 0.05}) {
                CompressedImage ours =
                        Compression.builder().density(density).build().compress(Images.toImage(image));
                byte[] jpeg = largestJpeg(image, ours.bytes().length);
                Raster back = ImageIO.read(new ByteArrayInputStream(jpeg)).getRaster();
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %s | %.2f | %d | %.1f | %d | %.1f |%n",
                        name.replaceAll(".*/|\\..*", ""),
                        image.shape(),
                        density,
                        ours.bytes().length,
                        ours.meanSquaredError(),
                        jpeg.length,
                        Norms.squaredDistance(Grid.of(image.shape(), (x, y, z) -> back.getSample(x, y, 0)), image)
                                / (double) image.shape().count());
            }
        }
        scaling(read(Path.of(args[0], IMAGES.get(0))));
    }

    private static void scaling(Grid small) {
        System.out.println("\n| Size | Seconds | Milliseconds an iteration | Over the last |\n|---|---|---|---|");
        Shape shape = small.shape();
        double last = Double.NaN;
        for (int factor = 1; factor <= 4; factor *= 2) {
            Grid mirrored = Grid.of(
                    new Shape(factor * shape.nx(), factor * shape.ny(), 1),
                    (x, y, z) -> small.get(Shape.reflect(x, shape.nx()), Shape.reflect(y, shape.ny()), 0));
            long start = System.nanoTime();
            CompressedImage result = Compression.builder().build().compress(Images.toImage(mirrored));
            double seconds = (double) (System.nanoTime() - start) / 1e9;
            double each = 1000 * seconds / result.restoration().iterations();
            System.out.printf(
                    Locale.ROOT, "| %s | %.1f | %.1f | %.1f |%n", mirrored.shape(), seconds, each, each / last);
            last = each;
        }
    }

    /** With optimised Huffman tables, at the highest quality that fits; at the lowest if none does. */
    private static byte[] largestJpeg(Grid image, int most) throws IOException {
        BufferedImage grey = new BufferedImage(image.shape().nx(), image.shape().ny(), BufferedImage.TYPE_BYTE_GRAY);
        grey.getRaster().setPixels(0, 0, grey.getWidth(), grey.getHeight(), Vectors.toArray(image));
        ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
        JPEGImageWriteParam settings = new JPEGImageWriteParam(Locale.ROOT);
        settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        settings.setOptimizeHuffmanTables(true);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int quality = 200; quality > 0 && (out.size() == 0 || out.size() > most); quality--) {
            out.reset();
            settings.setCompressionQuality(quality / 200f);
            try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
                writer.setOutput(stream);
                writer.write(null, new IIOImage(grey, null, null), settings);
            }
        }
        return out.toByteArray();
    }

    /** As 8 bits, which is all that JPEG takes. */
    private static Grid read(Path file) {
        Grid image = new Hyperstack(ImageFiles.read(file)).finiteVolume(0, 0, file.toString());
        image.replace(value -> Math.max(0, Math.min(255, Math.rint(value))));
        return image;
    }
}
