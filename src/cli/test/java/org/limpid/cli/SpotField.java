package org.limpid.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.SimulatedCamera;

/** Gaussian spots under a Gaussian PSF, in closed form, as a camera of gain 2 and offset 100 records them. */
record SpotField(int others, double othersFlux, double background, double width, int seed) {
    static final String OPTICS = "--model gaussian --width 300";
    static final int SIDE = 128;

    /** The photons of each of the spots that every field has. */
    static final double FLUX = 4000;

    /** In pixels: that of the PSF, with pixels of 100 nm, and of a spot of sigma 0.8. */
    static final double SHARP = Math.sqrt(Math.pow(3 / 2.3548, 2) + 0.8 * 0.8);

    private static final List<int[]> PROBES = IntStream.range(0, 9)
            .mapToObj(i -> new int[] {24 + 40 * (i % 3), 24 + 40 * (i / 3)})
            .toList();

    static SpotField sound(int seed) {
        return new SpotField(40 + 10 * seed, FLUX * (1 + seed % 3) / 2, 10 + 2 * seed, SHARP, seed);
    }

    Grid image() {
        Random random = new Random(seed);
        List<double[]> spots = new ArrayList<>(
                PROBES.stream().map(at -> new double[] {at[0], at[1], FLUX}).toList());
        while (spots.size() < PROBES.size() + others) {
            double[] spot = {
                SIDE * random.nextDouble(), SIDE * random.nextDouble(), othersFlux * (0.5 + random.nextDouble())
            };
            if (PROBES.stream().allMatch(at -> Math.hypot(at[0] - spot[0], at[1] - spot[1]) > 11)) {
                spots.add(spot);
            }
        }
        return exposed(
                Grid.of(
                        new Shape(SIDE, SIDE, 1),
                        (x, y, z) -> background
                                + spots.stream()
                                        .mapToDouble(spot -> spot[2]
                                                / (2 * Math.PI * width * width)
                                                * Math.exp(-(Math.pow(x - spot[0], 2) + Math.pow(y - spot[1], 2))
                                                        / (2 * width * width)))
                                        .sum()),
                seed);
    }

    static Grid exposed(Grid light, int seed) {
        return new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, 100, 3, 1).expose(light, seed);
    }

    Path write(Path file) {
        return Specimens.write(file, 100, image());
    }

    /** The mean of those spots in a result, in photons above what lies about them. */
    static double flux(Grid result) {
        return mean(result, Grid::sum);
    }

    static double peak(Grid result) {
        return mean(result, Grid::max);
    }

    private static double mean(Grid result, ToDoubleFunction<Grid> figure) {
        return PROBES.stream()
                .mapToDouble(at -> {
                    Grid square = result.crop(new int[] {at[0] - 4, at[1] - 4, 0}, new Shape(9, 9, 1));
                    square.rescale(0.5, -0.5 * square.min());
                    return figure.applyAsDouble(square);
                })
                .average()
                .orElseThrow();
    }
}
