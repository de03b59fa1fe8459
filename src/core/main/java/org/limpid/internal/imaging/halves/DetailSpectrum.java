package org.limpid.internal.imaging.halves;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Quantiles;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.run.Words;

/**
 * How an image's power falls from coarse detail to fine. By itself that cannot tell a blurred image from a smooth specimen; beside
 * other images of one experiment it can.
 *
 * @param bands the power in half octaves of rising frequency, over that of the noise; none if the image is too small or blank
 */
public record DetailSpectrum(List<Double> bands) {
    private static final int BANDS = 8;

    /** In cycles for each pixel: where the first band begins. */
    private static final double COARSEST = 1.0 / 45;

    /** A band is set against the one two octaves below. */
    private static final int SPAN = 4;

    /** The share by which the noise in a band may differ from that beyond the last. */
    private static final double UNSURE = 0.4;

    /** Fields of one specimen differ by up to about 3. */
    private static final double FAR_LESS = 10;

    private static final int FEWEST_PEERS = 5;
    private static final int SHORTEST_SIDE = 48;
    private static final Shape MOST = new Shape(384, 384, 16);

    /** Of the middle of evenly spread slices. */
    public static DetailSpectrum of(Source volume) {
        Shape whole = volume.shape();
        Shape size = MOST.atMost(whole);
        if (Math.min(size.nx(), size.ny()) < SHORTEST_SIDE) {
            return new DetailSpectrum(List.of());
        }
        List<Grid> slices = IntStream.range(0, size.nz())
                .mapToObj(i -> volume.read(new Region(
                        (whole.nx() - size.nx()) / 2,
                        (whole.ny() - size.ny()) / 2,
                        (int) ((i + 0.5) * whole.nz() / size.nz()),
                        new Shape(size.nx(), size.ny(), 1))))
                .toList();
        double[] power = FourierCorrelation.powerIn(
                Grid.ofRows(size, r -> slices.get(r / size.ny()).row(r % size.ny())),
                BANDS + 1,
                frequency -> frequency > FourierCorrelation.NOISE_ALONE ? BANDS : band(frequency));
        List<Double> bands = Arrays.stream(power, 0, BANDS)
                .mapToObj(own -> own / power[BANDS])
                .toList();
        return new DetailSpectrum(
                bands.stream().allMatch(Double::isFinite)
                        ? bands.stream().map(Words::rounded).toList()
                        : List.of());
    }

    private static int band(double frequency) {
        int band = (int) Math.floor(2 * Math.log(frequency / COARSEST) / Math.log(2));
        return band < BANDS ? band : -1;
    }

    /** Tells the images that have far less fine detail than three quarters of the given ones. Noise never speaks against an image. */
    public static Predicate<DetailSpectrum> blurredAmong(List<DetailSpectrum> all) {
        List<DetailSpectrum> peers =
                all.stream().filter(peer -> !peer.bands.isEmpty()).toList();
        double[] usual = IntStream.range(SPAN, BANDS)
                .mapToDouble(band -> peers.size() < FEWEST_PEERS
                        ? 0
                        : Quantiles.of(
                                peers.stream()
                                        .mapToDouble(peer -> peer.leastKept(band))
                                        .toArray(),
                                0.25))
                .toArray();
        return own -> !own.bands.isEmpty()
                && IntStream.range(SPAN, BANDS).anyMatch(band -> FAR_LESS * own.mostKept(band) < usual[band - SPAN]);
    }

    /** The signal in a band over that two octaves below, at its least. */
    private double leastKept(int band) {
        return Math.max(0, bands.get(band) - 1 - UNSURE) / bands.get(band - SPAN);
    }

    private double mostKept(int band) {
        return Math.max(UNSURE, bands.get(band) - 1 + UNSURE) / Math.max(0, bands.get(band - SPAN) - 1 - UNSURE);
    }
}
