package org.limpid.internal.imaging.refine;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.limpid.internal.fourier.ComplexGrid;
import org.limpid.internal.fourier.Sizes;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.psf.PsfGeometry;
import org.limpid.internal.imaging.psf.WidefieldOtf;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.internal.imaging.spectrum.Periodogram;

/**
 * Scores the phase of a transfer function, which a power spectrum does not show. The stack is whitened, the phase is
 * taken out, and the score is the third moment of what remains. Fluorescent detail is bright on dark and has no
 * preferred direction, so its bispectrum is real and positive, and the moment is greatest under the true phase. All
 * candidates leave the same power at every frequency, so a sharper PSF gains nothing.
 */
final class Skewness {
    /** Tiles along each side of a crop, if they are then at least as wide as so many periods of the finest detail. */
    private static final int TILES = 7;

    private static final int TILE_PERIODS = 3;

    private static final double TAPER = 0.1;

    /** As shares of the PSF's band: haze lies below the first, and little that tells of the phase above the second. */
    private static final double LOWEST = 0.1;

    private static final double HIGHEST = 0.6;

    /** A tile's moment is divided by its variance plus this share of the mean one, so that no bright object decides. */
    private static final double LEVELLING = 0.3;

    /** In axial periods from either end of the stack: where slices start to count, and where they count fully. */
    private static final double END = 1;

    private static final double INTERIOR = 2.5;

    /** The sums that are kept for each tile. */
    private static final int SQUARES = 0;

    private static final int CUBES = 1;
    private static final int INTERIOR_CUBES = 2;

    private final RingSpectrum spectrum;
    private final Shape circle;
    private final Shape band;
    private final int[][] ringOf;
    private final List<ComplexGrid> whitened;
    private final ComplexGrid work;
    private final int tilesX;
    private final int tilesY;
    private final double[] sliceWeights;
    private final double[] tileWeights;

    /** For PSFs of about the size of one, whose widths stand for the shortest periods that they pass. */
    Skewness(RingSpectrum spectrum, Grid psf) {
        this.spectrum = spectrum;
        StackSample sample = spectrum.sample;
        int slices = sample.size().nz();
        double period = width(psf, 2);
        double lateralPeriod = lateralWidth(psf, sample.voxel());
        circle = sample.circle(slices / 4);
        double top = Math.min(HIGHEST / lateralPeriod, (spectrum.reach() + 4) * spectrum.ringWidth());
        band = Shape.of(axis -> axis == 2
                ? circle.nz()
                : Math.min(circle.size(axis), Sizes.atLeast((int) (2 * top * extent(axis)) + 2, 0)));
        ringOf = new int[band.ny()][band.nx()];
        for (int y = 0; y < band.ny(); y++) {
            int cycles = ComplexGrid.cycles(y, band.ny());
            Arrays.setAll(ringOf[y], x -> spectrum.ring(ComplexGrid.cycles(x, band.nx()), cycles));
        }
        Grid filter = filter(LOWEST / lateralPeriod, top);
        whitened = sample.crops().stream().map(crop -> whiten(crop, filter)).toList();
        work = new ComplexGrid(band);
        tilesX = Math.max(1, Math.min(TILES, (int) (top * extent(0) / TILE_PERIODS)));
        tilesY = Math.max(1, Math.min(TILES, (int) (top * extent(1) / TILE_PERIODS)));
        // An object near an end shows only one of its two cones, as if the PSF were lopsided.
        sliceWeights = IntStream.range(0, slices)
                .mapToDouble(z -> Math.min(z + 0.5, slices - z - 0.5) / period)
                .map(inward -> Math.max(0, Math.min(1, (inward - END) / (INTERIOR - END))))
                .toArray();
        double[] variances = sums(new ComplexGrid(Grid.constant(band, 1), Grid.constant(band, 0)))[SQUARES];
        double mean = StatUtils.mean(variances);
        tileWeights = Arrays.stream(variances)
                .map(variance -> Math.pow(variance + LEVELLING * mean, -1.5))
                .toArray();
    }

    /** Of a PSF whose focus is at its centre. */
    Moments of(Grid psf) {
        return moments(ComplexGrid.spectrum(psf, PsfGeometry.centre(psf.shape()), circle, spectrum.workers)
                .band(band));
    }

    Moments of(WidefieldOtf otf) {
        ComplexGrid table = otf.at(
                IntStream.rangeClosed(0, spectrum.ring(band.nx() / 2, band.ny() / 2))
                        .mapToDouble(ring -> ring * spectrum.ringWidth())
                        .toArray(),
                IntStream.range(0, band.nz()).mapToDouble(this::axial).toArray());
        ComplexGrid transfer = new ComplexGrid(band);
        spectrum.workers.run(band.nz(), (z, worker) -> {
            for (int y = 0; y < band.ny(); y++) {
                lookUp(transfer.re().row(y, z), table.re().row(z), ringOf[y]);
                lookUp(transfer.im().row(y, z), table.im().row(z), ringOf[y]);
            }
        });
        return moments(transfer);
    }

    private static void lookUp(float[] out, float[] byRing, int[] rings) {
        for (int x = 0; x < rings.length; x++) {
            out[x] = byRing[rings[x]];
        }
    }

    private Moments moments(ComplexGrid transfer) {
        double[][] sums = sums(transfer);
        return new Moments(
                MathArrays.ebeMultiply(sums[INTERIOR_CUBES], tileWeights),
                MathArrays.linearCombination(sums[CUBES], tileWeights));
    }

    /** After the phase is taken out. Crops share their tiles, since the frames of a series show the same objects. */
    private double[][] sums(ComplexGrid transfer) {
        double[][] sums = new double[INTERIOR_CUBES + 1][tilesY * tilesX];
        for (ComplexGrid crop : whitened) {
            spectrum.workers.inChunks(
                    band.rows(), (from, to) -> IntStream.range(from, to).forEach(r -> removePhase(crop, transfer, r)));
            work.inverse(spectrum.workers);
            for (int r = 0; r < sliceWeights.length * band.ny(); r++) {
                add(work.re().row(r), sliceWeights[r / band.ny()], sums, (r % band.ny() * tilesY / band.ny()) * tilesX);
            }
        }
        return sums;
    }

    private void add(float[] row, double weight, double[][] sums, int firstTile) {
        for (int tile = 0; tile < tilesX; tile++) {
            double squares = 0;
            double cubes = 0;
            for (int x = tile * row.length / tilesX, end = (tile + 1) * row.length / tilesX; x < end; x++) {
                double square = (double) row[x] * row[x];
                squares += square;
                cubes += square * row[x];
            }
            sums[SQUARES][firstTile + tile] += squares;
            sums[CUBES][firstTile + tile] += cubes;
            sums[INTERIOR_CUBES][firstTile + tile] += weight * cubes;
        }
    }

    private void removePhase(ComplexGrid data, ComplexGrid transfer, int r) {
        float[] a = data.re().row(r);
        float[] b = data.im().row(r);
        float[] c = transfer.re().row(r);
        float[] d = transfer.im().row(r);
        float[] re = work.re().row(r);
        float[] im = work.im().row(r);
        for (int x = 0; x < a.length; x++) {
            float scale = 1 / (float) Math.sqrt(c[x] * c[x] + d[x] * d[x] + Float.MIN_NORMAL);
            re[x] = (a[x] * c[x] + b[x] * d[x]) * scale;
            im[x] = (b[x] * c[x] - a[x] * d[x]) * scale;
        }
    }

    private ComplexGrid whiten(Grid crop, Grid filter) {
        Shape size = crop.shape();
        double[] level = new double[size.nz()];
        Arrays.fill(level, 1);
        Grid faded = StackSample.faded(
                crop, Periodogram.window(size.nx(), TAPER), Periodogram.window(size.ny(), TAPER), level);
        // What all slices share has no phase, and may be the camera's: hot pixels, or the offsets of columns.
        for (int y = 0; y < size.ny(); y++) {
            float[] sum = new float[size.nx()];
            for (int z = 0; z < size.nz(); z++) {
                Rows.add(sum, faded.row(y, z));
            }
            for (int z = 0; z < size.nz(); z++) {
                Rows.combine(faded.row(y, z), faded.row(y, z), -1f / size.nz(), sum);
            }
        }
        ComplexGrid data = ComplexGrid.spectrum(faded, new int[Shape.AXES], circle, spectrum.workers)
                .band(band);
        for (int r = 0; r < band.rows(); r++) {
            int[] rings = ringOf[r % band.ny()];
            for (int x = 0; x < rings.length; x++) {
                float factor = filter.row(r / band.ny())[rings[x]];
                data.re().row(r)[x] *= factor;
                data.im().row(r)[x] *= factor;
            }
        }
        return data;
    }

    /** By ring and axial frequency: the signal's share over the amplitude, without what coarse steps may have aliased. */
    private Grid filter(double lowest, double top) {
        int rings = spectrum.ring(band.nx() / 2, band.ny() / 2) + 1;
        return Grid.of(new Shape(rings, band.nz(), 1), (ring, z, unused) -> {
            double kr = ring * spectrum.ringWidth();
            double kz = Math.abs(axial(z));
            if (kr >= top || ring >= spectrum.rings()) {
                return 0;
            }
            double power = smoothed(ring, kz / spectrum.levelHeight());
            return Math.max(0, 1 - 1.5 * spectrum.noise / power)
                    / Math.sqrt(power)
                    * -Math.expm1(-Math.pow(kr / lowest, 2))
                    * Math.min(1, (0.5 - kz * spectrum.sample.voxel().z()) / 0.15);
        });
    }

    /** The geometric mean about a cell, with Gaussian weights. */
    private double smoothed(int ring, double level) {
        double sum = 0;
        double weights = 0;
        for (int r = ring - 2; r <= ring + 2; r++) {
            for (int l = (int) level - 2; l <= level + 3; l++) {
                double weight = Math.exp(-(Math.pow(r - ring, 2) + Math.pow(l - level, 2)) / 2);
                int within = Math.min(spectrum.levels() - 1, Math.abs(l));
                sum += weight * Math.log(spectrum.power[Math.max(1, Math.min(spectrum.rings(), r))][within]);
                weights += weight;
            }
        }
        return Math.exp(sum / weights);
    }

    /** The lesser full width at half maximum across the axis, in the voxel's unit. */
    static double lateralWidth(Grid psf, Voxel voxel) {
        return Math.min(width(psf, 0) * voxel.x(), width(psf, 1) * voxel.y());
    }

    private static double width(Grid psf, int axis) {
        double width = Widths.of(psf, axis);
        return Double.isNaN(width) ? psf.shape().size(axis) : width;
    }

    private double axial(int z) {
        return ComplexGrid.cycles(z, circle.nz()) / extent(2);
    }

    private double extent(int axis) {
        return circle.size(axis) * spectrum.sample.voxel().side(axis);
    }
}
