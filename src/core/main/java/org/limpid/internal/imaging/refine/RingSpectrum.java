package org.limpid.internal.imaging.refine;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.limpid.internal.fourier.ComplexGrid;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.sample.PatchStatistics;
import org.limpid.internal.imaging.spectrum.Periodogram;

/**
 * The power of a sample by lateral and axial frequency, averaged over rings about the optical axis. Tables are indexed
 * by the ring and then by the level, which is the axial frequency without its sign.
 */
final class RingSpectrum {
    /** Below this ring lies what the window spills of the background. */
    static final int FIRST_RING = 3;

    private static final double LATERAL_TAPER = 0.25;

    /** Hann's window: what is the same in every slice, such as a hot pixel, stays in the lowest two levels. */
    private static final double AXIAL_TAPER = 0.5;

    final StackSample sample;
    final Workers workers;

    /** White noise has its variance as its power. */
    final double[][] power;

    /** The frequencies in each ring of a level, over all crops. */
    final int[] sizes;

    /** The power of the noise, from the quietest quarter of the outer rings. */
    final double noise;

    private final Shape circle;
    private final double[][] windows = new double[Shape.AXES][];

    /** For each lateral frequency; -1 on the axes, which hold the offsets of a camera's rows and columns. */
    private final int[][] ringOf;

    RingSpectrum(StackSample sample, Workers workers) {
        this.workers = workers;
        this.sample = sample;
        circle = sample.circle(0);
        Arrays.setAll(
                windows, axis -> Periodogram.window(sample.size().size(axis), axis < 2 ? LATERAL_TAPER : AXIAL_TAPER));
        ringOf = new int[circle.ny()][circle.nx()];
        sizes = new int[ring(circle.nx() / 2, circle.ny() / 2) + 1];
        for (int y = 0; y < circle.ny(); y++) {
            for (int x = 0; x < circle.nx(); x++) {
                ringOf[y][x] = ring(ComplexGrid.cycles(x, circle.nx()), ComplexGrid.cycles(y, circle.ny()));
                if (x == 0 || y == 0) {
                    ringOf[y][x] = -1;
                } else {
                    sizes[ringOf[y][x]] += sample.crops().size();
                }
            }
        }
        power = new double[sizes.length][levels()];
        for (Grid crop : sample.crops()) {
            add(StackSample.faded(crop, windows[0], windows[1], windows[2]), power, 1);
        }
        noise = StatUtils.percentile(
                IntStream.range(rings() / 2, rings())
                        .mapToObj(ring -> power[ring])
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                25);
    }

    /** The rings that are whole, up to the coarser of the two lateral Nyquist frequencies. */
    int rings() {
        return (int) (0.5 / Math.max(sample.voxel().x(), sample.voxel().y()) / ringWidth());
    }

    int levels() {
        return circle.nz() / 2 + 1;
    }

    /** The lowest level that is free of what all slices share. */
    int firstLevel() {
        return circle.nz() == 1 ? 0 : 2;
    }

    /** In cycles for the voxel's unit. */
    double ringWidth() {
        return 1 / Math.min(extent(0), extent(1));
    }

    double levelHeight() {
        return 1 / extent(2);
    }

    /** The ring of a frequency, given in cycles across a crop's transform. */
    int ring(int cyclesX, int cyclesY) {
        return (int) Math.round(Math.hypot(cyclesX / extent(0), cyclesY / extent(1)) / ringWidth());
    }

    /** The last ring in which the signal is well above the noise. */
    int reach() {
        int ring = FIRST_RING;
        while (ring + 1 < rings()
                && StatUtils.max(power[ring + 1], firstLevel(), levels() - firstLevel()) > 3 * noise) {
            ring++;
        }
        return ring;
    }

    /**
     * The structure that the window along z lets through, as a share of what it would if that were spread evenly, and at
     * most 1. Of a layer at an end of the stack it shows only what leaks.
     */
    double shareSeen() {
        Shape size = sample.size();
        double seen = 0;
        double all = 0;
        for (Grid crop : sample.crops()) {
            for (int z = 0; z < size.nz(); z++) {
                double energy = PatchStatistics.energy(crop, new Region(0, 0, z, new Shape(size.nx(), size.ny(), 1)));
                seen += energy * windows[2][z] * windows[2][z];
                all += energy / size.nz();
            }
        }
        return Math.min(1, seen / all);
    }

    /** The share of the power that a PSF of sum 1 passes. */
    double[][] passedBy(Grid psf) {
        double[][] passed = new double[sizes.length][levels()];
        add(psf, passed, sample.crops().size());
        return passed;
    }

    /** The power, in any unit, that the windows move by a difference in lateral frequency. */
    double lateralSpill(double difference) {
        return spill(extent(0) <= extent(1) ? 0 : 1, difference);
    }

    /** The same along z, where it repeats as the frequencies alias. */
    double axialSpill(double difference) {
        return spill(2, difference);
    }

    private double spill(int axis, double difference) {
        double turn = 2 * Math.PI * difference * sample.voxel().side(axis);
        double sum = 0;
        for (int i = 0; i < windows[axis].length; i++) {
            sum += windows[axis][i] * Math.cos(turn * (i - (windows[axis].length - 1) / 2.0));
        }
        return sum * sum;
    }

    private double extent(int axis) {
        return circle.size(axis) * sample.voxel().side(axis);
    }

    /** A ring of a real image has the same power at opposite axial frequencies, so one of them serves. */
    private void add(Grid samples, double[][] table, double weight) {
        ComplexGrid spectrum = ComplexGrid.spectrum(samples, new int[Shape.AXES], circle, workers);
        workers.run(levels(), (level, worker) -> {
            for (int y = 1; y < circle.ny(); y++) {
                float[] re = spectrum.re().row(y, level);
                float[] im = spectrum.im().row(y, level);
                for (int x = 1; x < re.length; x++) {
                    int ring = ringOf[y][x];
                    table[ring][level] += weight * ((double) re[x] * re[x] + (double) im[x] * im[x]) / sizes[ring];
                }
            }
        });
    }
}
