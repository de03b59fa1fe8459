package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.process.LUT;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.restore.BadInputException;

/** Against ImageJ's and the JDK's own readers and writers. */
class ImageFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 32})
    void readsWhatImageJWrites(int bits) {
        Path file = folder.resolve("a.tif");
        new FileSaver(hyperstack(bits)).saveAsTiff(file.toString());
        assertIsTheHyperstack(ImageFiles.read(file));
    }

    @Test
    void writesWhatImageJReads() {
        Path file = folder.resolve("a.tif");
        new ImageOutput(file, "0.4").write(hyperstack(32), done -> {});
        assertIsTheHyperstack(new Opener().openImage(file.toString()));
    }

    @Test
    void keepsTheLutOfOneChannel() {
        ImagePlus image = IJ.createImage("a", 5, 4, 1, 32);
        image.setLut(LUT.createLutFromColor(Color.CYAN));
        Path file = folder.resolve("a.tif");
        new ImageOutput(file, "0.4").write(image, done -> {});
        assertThat(ImageFiles.read(file).getLuts()[0].getRGB(255)).isEqualTo(Color.CYAN.getRGB());
    }

    @Test
    void readsAMaskThatShrankAThousandfold() throws IOException {
        BufferedImage mask = new BufferedImage(4096, 2048, BufferedImage.TYPE_USHORT_GRAY);
        mask.getRaster().setSample(7, 9, 0, 40000);
        Path file = writeCompressed(mask);
        assertThat(Files.size(file)).isLessThan(4096 * 2048 * 2 / 512);
        assertThat(ImageFiles.read(file).getProcessor().get(7, 9)).isEqualTo(40000);
    }

    @Test
    void readsSixteenBitPng() throws IOException {
        BufferedImage png = new BufferedImage(3, 2, BufferedImage.TYPE_USHORT_GRAY);
        png.getRaster().setSample(2, 1, 0, 54321);
        Path file = folder.resolve("a.png");
        ImageIO.write(png, "png", file.toFile());
        assertThat(ImageFiles.read(file).getProcessor().get(2, 1)).isEqualTo(54321);
    }

    @Test
    void readsTheGreysOfAPalette() throws IOException {
        byte[] greys = {(byte) 200, 17, 90};
        BufferedImage png = new BufferedImage(
                2, 1, BufferedImage.TYPE_BYTE_INDEXED, new IndexColorModel(8, 3, greys, greys, greys));
        png.getRaster().setSample(1, 0, 0, 2);
        ImageIO.write(png, "png", folder.resolve("a.png").toFile());
        assertThat(new Heard()
                        .open(folder.resolve("a.png"))
                        .source(0, 0)
                        .read(Region.whole(new Shape(2, 1, 1)))
                        .row(0))
                .containsExactly(200, 90);
    }

    @Test
    void sortsOmePlanesByTheirDeclaredOrder() {
        String xml = """
                <OME><Image><Pixels DimensionOrder="XYZCT" SizeZ="3" SizeC="2" SizeT="1" PhysicalSizeX="65"
                PhysicalSizeXUnit="nm" PhysicalSizeY="0.065" PhysicalSizeZ="0.2">
                <Channel Name="DAPI"/><Channel Name="GFP"/></Pixels></Image></OME>""";
        Hyperstack read = new Hyperstack(readPages(xml));
        assertThat(read.volume(1, 0).getAt(0, 0, 2).get()).isEqualTo(5);
        assertThat(read.volume(0, 0).getAt(0, 0, 1).get()).isEqualTo(1);
        assertThat(read.image().getStack().getSliceLabel(2)).isEqualTo("GFP");
        assertThat(read.voxel().orElseThrow()).hasToString("65.00 x 65.00 x 200.0 nm");
    }

    @Test
    void honoursOrRefusesTheShapeThatTifffileDeclares() {
        assertThat(new Hyperstack(readShaped("[2, 3, 2, 2], \"axes\": \"CZYX\""))
                        .volume(1, 0)
                        .getAt(0, 0, 1)
                        .get())
                .isEqualTo(4);
        assertThat(readShaped("[6, 2, 2], \"axes\": \"TYX\"").getNFrames()).isEqualTo(6);
        assertThat(readShaped("[1, 6, 2, 2]").getNSlices()).isEqualTo(6);
        assertThatThrownBy(() -> readShaped("[9, 2, 2], \"truncated\": true")).hasMessageContaining("has pages for 6");
    }

    private ImagePlus readShaped(String shape) {
        return readPages("{\"shape\": " + shape + "}");
    }

    /** Six pages whose first pixels count from 0. */
    private ImagePlus readPages(String description) {
        return ImageFiles.read(Heard.pages(folder.resolve("a.tif"), 0, 6, description));
    }

    @Test
    void refusesAFileThatIsCutOffAnywhere() throws IOException {
        Path whole = folder.resolve("whole.tif");
        new FileSaver(hyperstack(16)).saveAsTiff(whole.toString());
        byte[] bytes = Files.readAllBytes(whole);
        Path cut = folder.resolve("cut.tif");
        for (int length = 0; length < bytes.length; length += 37) {
            Files.write(cut, Arrays.copyOf(bytes, length));
            assertThatThrownBy(() -> ImageFiles.read(cut), "cut at %d", length)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageMatching("Cannot read .*cut.tif: it is (empty|truncated).*");
        }
    }

    @Test
    void refusesComplexPixels() throws IOException {
        Path file = folder.resolve("a.tif");
        new FileSaver(IJ.createImage("a", 4, 4, 1, 32)).saveAsTiff(file.toString());
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        bytes.order(bytes.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int sampleFormat = 339;
        for (int entry = 10; entry < 10 + 12 * bytes.getShort(8); entry += 12) {
            if (bytes.getShort(entry) == sampleFormat) {
                bytes.putShort(entry + 8, (short) 6);
            }
        }
        Files.write(file, bytes.array());
        assertThatThrownBy(() -> ImageFiles.read(file)).hasMessageContaining("complex numbers");
    }

    @Test
    void namesWhatElseIsWrongWithAFile() throws IOException {
        Path text = Files.writeString(folder.resolve("text.tif"), "not an image");
        assertThatThrownBy(() -> ImageFiles.read(text)).hasMessageContaining("neither TIFF nor PNG");
        assertThatThrownBy(() -> ImageFiles.read(folder)).hasMessageContaining("in its file text.tif");
        assertThatThrownBy(() -> ImageFiles.read(folder.resolve("b.tif"))).hasMessageContaining("no such file");
    }

    private Path writeCompressed(BufferedImage image) throws IOException {
        Path file = folder.resolve("compressed.tif");
        ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
        ImageWriteParam options = writer.getDefaultWriteParam();
        options.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        options.setCompressionType("ZLib");
        options.setCompressionQuality(0);
        try (OutputStream bytes = Files.newOutputStream(file);
                ImageOutputStream out = ImageIO.createImageOutputStream(bytes)) {
            writer.setOutput(out);
            writer.write(null, new IIOImage(image, null, null), options);
        }
        return file;
    }

    private static ImagePlus hyperstack(int bits) {
        ImagePlus plain = IJ.createHyperStack("a", 5, 4, 2, 3, 4, bits);
        for (int plane = 0; plane < 24; plane++) {
            plain.getStack().setVoxel(3, 2, plane, 10 * plane);
        }
        plain.getStack().setSliceLabel("GFP", 2);
        CompositeImage image = new CompositeImage(plain, CompositeImage.COLOR);
        image.setChannelLut(LUT.createLutFromColor(Color.MAGENTA), 2);
        image.getCalibration().setUnit("um");
        image.getCalibration().pixelWidth = 0.125;
        image.getCalibration().pixelHeight = 0.25;
        image.getCalibration().pixelDepth = 0.5;
        image.getCalibration().frameInterval = 30;
        image.setProperty("Info", "Objective = 63\u00d7");
        return image;
    }

    private static void assertIsTheHyperstack(ImagePlus image) {
        assertThat(image.getDimensions()).containsExactly(5, 4, 2, 3, 4);
        for (int plane = 0; plane < 24; plane++) {
            assertThat(image.getStack().getVoxel(3, 2, plane)).isEqualTo(10 * plane);
        }
        assertThat(image.getStack().getSliceLabel(2)).isEqualTo("GFP");
        assertThat(image.getLuts()[1].getRGB(255)).isEqualTo(Color.MAGENTA.getRGB());
        assertThat(image.getCompositeMode()).isEqualTo(CompositeImage.COLOR);
        assertThat(new Hyperstack(image).voxel()).contains(new VoxelSize(125, 250, 500, true));
        assertThat(image.getCalibration().frameInterval).isEqualTo(30);
        assertThat(image.getInfoProperty()).isEqualTo("Objective = 63\u00d7");
    }
}
