package org.limpid.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.psf.Aberration;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.imaging.psf.PsfRun;
import org.limpid.internal.operator.Structure;
import org.limpid.internal.operator.SymmetryClasses;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.JointRestoration;
import org.limpid.restore.PsfModel;
import org.limpid.restore.Restoration;
import org.limpid.restore.SemiBlindDeconvolution;
import org.limpid.restore.TheoreticalPsf;

/**
 * The error of default semiblind over that of default deconvolve, when both are given a wrong PSF. Each seed draws a
 * new specimen, new noise and new errors of the PSF.
 *
 * <p>Arguments: PSFS SPECIMENS PHOTONS [SEEDS [FIRST SEED [SIDE]]], of which the first three are lists with commas. A
 * specimen is a phantom or the file of an image. For the PSFs, see {@link #mismatch}.
 */
public final class SemiBlindBenchmark {
    /** The standard deviation of each symmetry class's relative error. */
    private static final double ERROR = 0.3;

    private static final double WAVES = 0.07;
    private static final int SLICES = 24;

    /** The true PSF, the one that is given, and the optics if the structure is to be optical. */
    private record Mismatch(Grid truth, Grid given, Optional<TheoreticalPsf> optics) {}

    private SemiBlindBenchmark() {}

    public static void main(String[] args) {
        int seeds = args.length > 3 ? Integer.parseInt(args[3]) : 10;
        int first = args.length > 4 ? Integer.parseInt(args[4]) : 1;
        int side = args.length > 5 ? Integer.parseInt(args[5]) : 128;
        System.out.println("| PSF | Specimen | Photons | Estimate used | Mean ratio | Best | Worst | Time ratio |");
        System.out.println("|---|---|---|---|---|---|---|---|");
        for (String psf : args[0].split(",", -1)) {
            for (String specimen : args[1].split(",", -1)) {
                for (String photons : args[2].split(",", -1)) {
                    row(
                            psf,
                            specimen,
                            photons,
                            LongStream.range(first, first + seeds).toArray(),
                            side);
                }
            }
        }
        // JTransforms leaves threads that would keep the JVM alive.
        System.exit(0);
    }

    private static void row(String psf, String specimen, String photons, long[] seeds, int side) {
        Deconvolution plain =
                Deconvolution.builder().threads(1).voxelSize(80, 80, 200).build();
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        long[] nanos = new long[2];
        int used = 0;
        for (long seed : seeds) {
            Mismatch mismatch = mismatch(psf, seed);
            Shape field = new Shape(side, side, mismatch.truth.shape().nz() > 1 ? SLICES : 1);
            Acquisition test = Acquisition.of(
                    scene(specimen, Shape.scene(field, mismatch.truth.shape()), seed),
                    mismatch.truth,
                    Double.parseDouble(photons),
                    new SimulatedCamera(SimulatedCamera.Kind.POISSON, 1, 0, 0, 0),
                    seed);
            Img<FloatType> image = Images.toImage(test.image());
            SemiBlindDeconvolution.Builder semiBlind = SemiBlindDeconvolution.builder(plain);
            mismatch.optics.ifPresent(semiBlind::structure);
            long start = System.nanoTime();
            Restoration before = plain.restore(image, Images.toImage(mismatch.given));
            long between = System.nanoTime();
            JointRestoration after = semiBlind.build().restore(image, Images.toImage(mismatch.given));
            nanos[0] += between - start;
            nanos[1] += System.nanoTime() - between;
            ratios.accept(distance(after.restoration(), test.truth()) / distance(before, test.truth()));
            used += after.keptPsf() ? 0 : 1;
        }
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %d of %d | %.2f | %.2f | %.3f | %.1f |%n",
                psf,
                Path.of(specimen).getFileName(),
                photons,
                used,
                seeds.length,
                ratios.getAverage(),
                ratios.getMin(),
                ratios.getMax(),
                (double) nanos[1] / nanos[0]);
    }

    /**
     * With every class off: box (the Gaussian of Example 15 in Beck et al.), cut (that of Example 14), gaussian, disk,
     * airy, and the 3D beam. With the microscope off by an aberration: coma in 2D, and spherical in 3D.
     */
    private static Mismatch mismatch(String name, long seed) {
        return switch (name) {
            case "box" -> misjudged(round(5, r -> Math.exp(-r * r / 32)), seed);
            case "cut" -> misjudged(round(5, r -> Math.exp(-r * r / 8)), seed);
            case "gaussian" -> misjudged(round(9, r -> Math.exp(-r * r / 4.5)), seed);
            case "disk" -> misjudged(round(9, r -> Math.max(0, Math.min(1, 3.8 - r))), seed);
            case "airy" -> misjudged(Images.toGrid(microscope(1).compute()), seed);
            case "beam" -> misjudged(Acquisition.beam(1.1, 1.3), seed);
            case "coma" -> aberrated(Aberration.COMA_X, 1, seed);
            case "spherical" -> aberrated(Aberration.SPHERICAL, 15, seed);
            default -> throw new BadInputException("There is no PSF " + name + ".");
        };
    }

    private static Mismatch misjudged(Grid truth, long seed) {
        Structure classes = new SymmetryClasses(truth).structure();
        SplittableRandom random = new SplittableRandom(seed);
        double[] errors = new double[classes.size()];
        Arrays.setAll(errors, i -> ERROR * random.nextGaussian());
        return new Mismatch(truth, classes.physical(errors), Optional.empty());
    }

    private static Mismatch aberrated(Aberration aberration, int slices, long seed) {
        Grid given = Images.toGrid(microscope(slices).compute());
        Map<OpticalParameter, Double> figures = Map.of(
                OpticalParameter.NA,
                1.4,
                OpticalParameter.IMMERSION,
                1.518,
                OpticalParameter.WAVELENGTH,
                520.0,
                OpticalParameter.PIXEL,
                80.0,
                OpticalParameter.STEP,
                200.0);
        double[] waves = Stream.of(Aberration.values())
                .mapToDouble(term -> term != aberration ? 0 : seed % 2 == 0 ? WAVES : -WAVES)
                .toArray();
        try (Workers workers = new Workers(1)) {
            Grid truth = new PsfRun(new OpticsSettings(PsfModel.AUTO, figures, slices > 1), 1, done -> {})
                    .aberrated(given.shape(), workers)
                    .with(waves);
            return new Mismatch(truth, given, Optional.of(microscope(slices)));
        }
    }

    private static TheoreticalPsf microscope(int slices) {
        return TheoreticalPsf.builder()
                .na(1.4)
                .immersion(1.518)
                .wavelength(520)
                .pixel(80)
                .step(200)
                .size(21, 21, slices)
                .build();
    }

    private static Grid round(int side, DoubleUnaryOperator profile) {
        int centre = side / 2;
        Grid psf = Grid.of(
                new Shape(side, side, 1), (x, y, z) -> profile.applyAsDouble(Math.hypot(x - centre, y - centre)));
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    /** Of a file, the middle of the first slice, mirrored where that is too small. */
    private static Grid scene(String specimen, Shape size, long seed) {
        for (Phantom phantom : Phantom.values()) {
            if (phantom.toString().equals(specimen)) {
                return phantom.draw(size, 2.5, seed);
            }
        }
        Grid picture = new Hyperstack(ImageFiles.read(Path.of(specimen))).finiteVolume(0, 0, "specimen");
        Shape own = picture.shape();
        return Grid.of(
                size,
                (x, y, z) -> picture.get(
                        Shape.reflect(x + (own.nx() - size.nx()) / 2, own.nx()),
                        Shape.reflect(y + (own.ny() - size.ny()) / 2, own.ny()),
                        0));
    }

    private static double distance(Restoration restored, Grid truth) {
        return Math.sqrt(Norms.squaredDistance(Images.toGrid(restored.image()), truth));
    }
}
