package org.limpid.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_2D;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;

/**
 * The contourlets of Lu and Do: a multiscale pyramid that is defined in frequency, and a critically sampled directional
 * filter bank on each of its levels. The first low-pass band is not decimated, which keeps the aliases of the
 * directional filters out of the pass bands, and makes the frame 7/3 redundant at most.
 */
public final class Contourlets implements TightFrame {
    /** Both sides of the image must be multiples of this, and at least twice as long. */
    public static final int UNIT = 16;

    /** Half the number of directions on each level, from the finest on. */
    private static final List<Integer> WEDGES = List.of(8, 8, 4, 4);

    private final Shape range;
    private final List<Channel> channels = new ArrayList<>();
    private final FloatFFT_2D transform;
    private final float[] spectrum;
    private final Workers workers;

    /** A band's transform and spectrum, and the frequencies that it takes from the image's, with complex gains. */
    private record Channel(Shape shape, FloatFFT_2D transform, Taps taps) {}

    /** For each frequency that passes, its places in the two spectra and its gain. */
    private static final class Taps {
        int[] inImage;
        int[] inBand;
        double[] gains;
        float[] spectrum;
    }

    public Contourlets(Shape range, Workers workers) {
        this.range = range;
        this.workers = workers;
        transform = new FloatFFT_2D(range.ny(), range.nx());
        spectrum = new float[2 * range.nx() * range.ny()];
        for (int level = 0; level < WEDGES.size(); level++) {
            int step = 1 << Math.max(0, level - 1);
            DoubleBinaryOperator ring = ring(level);
            for (Wedges.Wedge wedge : Wedges.of(WEDGES.get(level))) {
                add(
                        step * (wedge.steep() ? wedge.count() : 2),
                        step * (wedge.steep() ? 2 : wedge.count()),
                        (wx, wy) -> {
                            double gain = ring.applyAsDouble(wx, wy);
                            return gain == 0 ? 0 : step * gain * wedge.gain(step * wx, step * wy);
                        },
                        (wx, wy) -> wedge.phase(step * wx, step * wy));
            }
        }
        int step = 1 << (WEDGES.size() - 1);
        add(step, step, (wx, wy) -> step * lowPass(WEDGES.size() - 1, wx, wy), (wx, wy) -> 0);
    }

    /** What a level's low-pass filter takes away from that of the level before. */
    private static DoubleBinaryOperator ring(int level) {
        return (wx, wy) -> {
            double outer = level == 0 ? 1 : lowPass(level - 1, wx, wy);
            double inner = outer == 0 ? 0 : lowPass(level, wx, wy);
            return Math.sqrt(outer * outer - inner * inner);
        };
    }

    /** On the first level it falls between a third and two thirds of the highest frequency, and then an octave lower. */
    private static double lowPass(int level, double wx, double wy) {
        double scale = 6 * (1 << level) / Math.PI;
        return Wedges.rise(3 - scale * Math.abs(wx)) * Wedges.rise(3 - scale * Math.abs(wy));
    }

    private void add(int stepX, int stepY, DoubleBinaryOperator gain, DoubleBinaryOperator phase) {
        Shape shape = new Shape(range.nx() / stepX, range.ny() / stepY, 1);
        IntStream.Builder inImage = IntStream.builder();
        IntStream.Builder inBand = IntStream.builder();
        DoubleStream.Builder gains = DoubleStream.builder();
        for (int v = 0; v < range.ny(); v++) {
            double wy = Math.IEEEremainder(2 * Math.PI * v / range.ny(), 2 * Math.PI);
            for (int u = 0; u < range.nx(); u++) {
                double wx = Math.IEEEremainder(2 * Math.PI * u / range.nx(), 2 * Math.PI);
                // Neither transform is scaled.
                double size = gain.applyAsDouble(wx, wy) / (double) range.count();
                if (size != 0) {
                    double angle = phase.applyAsDouble(wx, wy);
                    inImage.add(2 * (u + range.nx() * v));
                    inBand.add(2 * (u % shape.nx() + shape.nx() * (v % shape.ny())));
                    gains.add(size * StrictMath.cos(angle)).add(size * StrictMath.sin(angle));
                }
            }
        }
        Taps taps = new Taps();
        taps.inImage = inImage.build().toArray();
        taps.inBand = inBand.build().toArray();
        taps.gains = gains.build().toArray();
        taps.spectrum = new float[2 * shape.nx() * shape.ny()];
        channels.add(new Channel(shape, new FloatFFT_2D(shape.ny(), shape.nx()), taps));
    }

    @Override
    public List<Shape> bands() {
        return channels.stream().map(Channel::shape).toList();
    }

    @Override
    public Shape range() {
        return range;
    }

    @Override
    public boolean isCoarse(int band) {
        return band == channels.size() - 1;
    }

    @Override
    public void apply(Bands z, Grid out) {
        workers.run(
                channels.size(),
                (band, worker) ->
                        forward(z.band(band), channels.get(band).transform, channels.get(band).taps.spectrum));
        Arrays.fill(spectrum, 0);
        for (Channel channel : channels) {
            Taps taps = channel.taps;
            addProducts(taps.spectrum, taps.inBand, taps.gains, -1, spectrum, taps.inImage);
        }
        backward(spectrum, transform, out);
    }

    @Override
    public void applyAdjoint(Grid x, Bands out) {
        forward(x, transform, spectrum);
        workers.run(channels.size(), (band, worker) -> {
            Taps taps = channels.get(band).taps;
            Arrays.fill(taps.spectrum, 0);
            addProducts(spectrum, taps.inImage, taps.gains, 1, taps.spectrum, taps.inBand);
            backward(taps.spectrum, channels.get(band).transform, out.band(band));
        });
    }

    /** A sign of -1 conjugates the gains. */
    private static void addProducts(float[] in, int[] from, double[] gains, int sign, float[] out, int[] to) {
        for (int i = 0; i < from.length; i++) {
            double re = gains[2 * i];
            double im = sign * gains[2 * i + 1];
            out[to[i]] += (float) (re * in[from[i]] - im * in[from[i] + 1]);
            out[to[i] + 1] += (float) (re * in[from[i] + 1] + im * in[from[i]]);
        }
    }

    private static void forward(Grid in, FloatFFT_2D transform, float[] spectrum) {
        int at = 0;
        for (int y = 0; y < in.shape().ny(); y++) {
            for (float value : in.row(y)) {
                spectrum[at++] = value;
                spectrum[at++] = 0;
            }
        }
        transform.complexForward(spectrum);
    }

    private static void backward(float[] spectrum, FloatFFT_2D transform, Grid out) {
        transform.complexInverse(spectrum, false);
        for (int y = 0; y < out.shape().ny(); y++) {
            float[] row = out.row(y);
            for (int x = 0; x < row.length; x++) {
                row[x] = spectrum[2 * (x + row.length * y)];
            }
        }
    }
}
