package org.limpid.plugins.internal.page;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.Widths;

/** Draws planes. It uses no font and no window, and so works on a server. */
public final class Pictures {
    /** The share of the pixels that is shown as black, and as white. */
    private static final double CLIPPED = 0.001;

    /** From nothing left over, through what noise leaves, to four times that. */
    private static final List<Color> HEAT =
            List.of(new Color(0x10143c), new Color(0x2b5c8a), new Color(0xe08a2e), new Color(0xf9e04a), Color.WHITE);

    private Pictures() {}

    /** The values that are shown as black and as white. */
    public record Range(double black, double white) {
        public static Range of(Grid plane) {
            double[] values = IntStream.range(0, plane.shape().rows())
                    .mapToObj(plane::row)
                    .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(x -> row[x]))
                    .filter(Double::isFinite)
                    .toArray();
            double black = Quantiles.of(values, CLIPPED);
            double white = Quantiles.of(values, 1 - CLIPPED);
            return new Range(black, white > black ? white : Math.max(Quantiles.of(values, 1), black + 1));
        }

        /** From 0 to 1, and 0 for NaN. */
        public double share(double value) {
            return value > black ? Math.min(1, (value - black) / (white - black)) : 0;
        }

        @Override
        public String toString() {
            return OpticalParameter.text(black, 3) + " to " + OpticalParameter.text(white, 3);
        }
    }

    /** Takes the height of a pixel over its width. */
    public static BufferedImage grey(Grid plane, Range range, double aspect) {
        return drawn(
                plane.shape(), aspect, (x, y) -> 0x010101 * (int) Math.round(255 * range.share(plane.get(x, y, 0))));
    }

    /** The sum of several planes, each in its colour and over its own range. */
    public static BufferedImage composite(List<Grid> planes, List<Color> colours) {
        List<Range> ranges = planes.stream().map(Range::of).toList();
        return drawn(planes.get(0).shape(), 1, (x, y) -> {
            int rgb = 0;
            for (int shift = 0; shift < 24; shift += 8) {
                double sum = 0;
                for (int c = 0; c < planes.size(); c++) {
                    sum += ranges.get(c).share(planes.get(c).get(x, y, 0))
                            * ((colours.get(c).getRGB() >> shift) & 0xff);
                }
                rgb |= (int) Math.min(255, Math.round(sum)) << shift;
            }
            return rgb;
        });
    }

    /** Of residuals in units of the noise. NaN is grey. */
    public static BufferedImage heat(Grid plane) {
        return drawn(plane.shape(), 1, (x, y) -> {
            double value = Math.min(plane.get(x, y, 0), HEAT.size() - 1.001);
            if (Double.isNaN(value)) {
                return Color.GRAY.getRGB();
            }
            int rgb = 0;
            for (int shift = 0; shift < 24; shift += 8) {
                int low = (HEAT.get((int) value).getRGB() >> shift) & 0xff;
                int high = (HEAT.get((int) value + 1).getRGB() >> shift) & 0xff;
                rgb |= (int) (low + (value % 1) * (high - low)) << shift;
            }
            return rgb;
        });
    }

    /** The XY and the XZ section through the middle of a PSF, on a scale of square roots that shows its faint parts. */
    public static List<BufferedImage> sections(Grid psf, double aspect) {
        int half = Arrays.stream(new double[] {Widths.of(psf, 0), Widths.of(psf, 1), aspect * Widths.of(psf, 2) / 2})
                .filter(Double::isFinite)
                .mapToInt(width -> (int) Math.ceil(6 * width))
                .max()
                .orElse(psf.shape().nx());
        Shape size = new Shape(2 * half + 1, 2 * half + 1, 2 * (int) (half / aspect) + 1).atMost(psf.shape());
        Grid middle = psf.centred(size);
        middle.replace(value -> Math.sqrt(Math.max(0, value)));
        Range range = new Range(0, middle.max());
        BufferedImage across = grey(Views.slice(middle, size.nz() / 2), range, 1);
        return size.nz() == 1
                ? List.of(across)
                : List.of(across, grey(Views.section(middle, size.ny() / 2), range, aspect));
    }

    public static byte[] png(BufferedImage picture) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        // ImageIO would otherwise go through a temporary file.
        try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(picture, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static BufferedImage drawn(Shape shape, double aspect, IntBinaryOperator colour) {
        int height =
                (int) Math.max(1, Math.min(Math.round(shape.ny() * aspect), 4L * Math.max(shape.nx(), shape.ny())));
        BufferedImage picture = new BufferedImage(shape.nx(), height, BufferedImage.TYPE_INT_RGB);
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < shape.nx(); x++) {
                picture.setRGB(x, y, colour.applyAsInt(x, (int) ((y + 0.5) * shape.ny() / height)));
            }
        }
        return picture;
    }
}
