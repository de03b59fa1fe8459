package org.limpid.internal.tile;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.sample.PatchSample;
import org.limpid.internal.imaging.sample.PatchStatistics;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Metric;
import org.limpid.restore.Monitor;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.Restoration;
import org.limpid.restore.Solver;
import org.limpid.restore.StepLength;
import org.limpid.restore.Tuning;

/**
 * Deconvolution with nothing left to choose, in a form that can be sent to another process.
 *
 * @param settings as {@link Tuning#settings()}; without the saturation if each image is to find its own
 * @param voxel its three sides
 */
public record DeconvolvedTile(Map<String, String> settings, List<Double> voxel, Grid psf, int threads)
        implements TileJob.Recipe {
    /** A volume of more voxels is tuned on a sample, whether or not it is restored in tiles. So both get the same settings. */
    public static final long LARGE = 1 << 23;

    /** The voxels of that sample. */
    public static final long SAMPLED = 5_000_000;

    /** A halo holds this share of the PSF's light along each axis, and then the voxels over which a prior couples. */
    private static final double LIGHT = 0.9;

    private static final int COUPLING = 8;

    /** The patches of the sample, which are a little larger than the crops of the search. */
    public static Shape patch(Shape volume, Shape psf) {
        int depth = Math.min(volume.nz(), psf.nz() > 1 ? 32 : 2);
        int side = Math.min(192, 8 * (int) Math.ceil(Math.sqrt(3200.0 / depth)));
        return new Shape(side, side, depth).atMost(volume);
    }

    /** The level of saturation in a whole volume; infinite if there is none. */
    public static float saturation(Volume volume, PatchStatistics census, Shape patch) {
        return census.tops()
                .level(() -> new PatchSample(patch)
                        .add(volume, census, SAMPLED / 2, Float.POSITIVE_INFINITY)
                        .isNoisy());
    }

    /** How far the pixels beyond a tile bear on it. Their light as such is in the unknown boundary. */
    public static Halo halo(Grid psf) {
        return new Halo(reach(psf, 0), reach(psf, 1), psf.shape().nz() == 1 ? 0 : reach(psf, 2));
    }

    /** Undoing a blur reaches further than the blur, so a compact PSF counts with twice its width at half height. */
    private static int reach(Grid psf, int axis) {
        Shape shape = psf.shape();
        double[] light = new double[shape.size(axis)];
        double[] peak = new double[light.length];
        for (int r = 0; r < shape.rows(); r++) {
            for (int x = 0; x < shape.nx(); x++) {
                float value = Float.isFinite(psf.row(r)[x]) ? Math.max(0, psf.row(r)[x]) : 0;
                int at = axis == 0 ? x : axis == 1 ? r % shape.ny() : r / shape.ny();
                light[at] += value;
                peak[at] = Math.max(peak[at], value);
            }
        }
        int centre = light.length / 2;
        double left = LIGHT * Arrays.stream(light).sum() - light[centre];
        int radius = 0;
        while (left > 0 && radius < centre) {
            radius++;
            left -= light[centre - radius] + (centre + radius < light.length ? light[centre + radius] : 0);
        }
        double top = Arrays.stream(peak).max().orElseThrow();
        return COUPLING
                + Math.max(
                        radius,
                        2
                                * (int) Arrays.stream(peak)
                                        .filter(value -> 2 * value > top)
                                        .count());
    }

    @Override
    public Restoration restore(Img<FloatType> pixels, Optional<Img<FloatType>> mask, Monitor monitor) {
        // Settings that are not listed have no effect, but must be given so that none is estimated.
        Deconvolution.Builder fixed = Deconvolution.builder()
                .noise(word(Noise.class, "noise"))
                .prior(word(Prior.class, "prior"))
                .weight(number("weight", 0))
                .beta(number("beta", 1))
                .gain(number("gain", 1))
                .offset(number("offset", 0))
                .readNoise(number("read-noise", 0))
                .cauchyScale(number("cauchy-scale", 1))
                .background(number("background", 0))
                .baseline(number("baseline", 0))
                .boundary(word(Boundary.class, "boundary"))
                .recenter(Boolean.parseBoolean(settings.get("recenter")))
                .solver(word(Solver.class, "solver"))
                .metric(word(Metric.class, "metric"))
                .stepLength(word(StepLength.class, "steplength"))
                .iterations(Integer.parseInt(settings.get("iterations")))
                .tolerance(number("tolerance", 0))
                .voxelSize(voxel.get(0), voxel.get(1), voxel.get(2))
                .threads(threads);
        if (settings.containsKey("saturation")) {
            fixed.saturation(ceiling());
        }
        mask.ifPresent(fixed::mask);
        return fixed.build().restore(pixels, Images.toImage(psf), monitor);
    }

    @Override
    public float ceiling() {
        return Float.parseFloat(settings.getOrDefault("saturation", "none").replace("none", "Infinity"));
    }

    @Override
    public float darkness() {
        return (float) number("baseline", 0);
    }

    private double number(String name, double absent) {
        return settings.containsKey(name) ? Double.parseDouble(settings.get(name)) : absent;
    }

    private <E extends Enum<E>> E word(Class<E> type, String name) {
        return Enum.valueOf(
                type,
                settings.getOrDefault(name, "auto").toUpperCase(Locale.ROOT).replace('-', '_'));
    }
}
