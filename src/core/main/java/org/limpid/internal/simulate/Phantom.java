package org.limpid.internal.simulate;

import java.util.Locale;
import java.util.Random;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;

/** A kind of synthetic specimen. Sizes are in pixels, and the brightness is arbitrary. */
public enum Phantom {
    /** Round bodies with a dim inside, a bright membrane and a few spots. */
    CELLS,
    /** Thin, gently bending filaments. */
    FIBRES,
    /** Small puncta. */
    SPOTS;

    /** The standard deviation of the finest detail, in pixels. */
    private static final double DETAIL = 0.9;

    /** Draws a specimen. The aspect is the distance between slices over the width of a pixel. */
    public Grid draw(Shape shape, double aspect, long seed) {
        Canvas canvas = new Canvas(new Grid(shape), aspect, new Random(seed));
        // The area of a thin slice, scaled up by the number of cells that fit into the depth.
        double room = (double) shape.nx() * shape.ny() * Math.max(1, shape.nz() * aspect / 40);
        switch (this) {
            case CELLS -> {
                repeat(room / 1800, canvas::cell);
                repeat(room / 400, canvas::spot);
            }
            case FIBRES -> repeat(room / 600, canvas::fibre);
            case SPOTS -> repeat(room / 150, canvas::spot);
        }
        return canvas.grid;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static void repeat(double times, Runnable stroke) {
        for (int i = 0; i < times; i++) {
            stroke.run();
        }
    }

    /** The brightness at a distance from a centre. */
    @FunctionalInterface
    private interface Profile {
        double at(double distance);
    }

    /** Positions are in pixel widths on all three axes. */
    private record Canvas(Grid grid, double aspect, Random random) {
        void cell() {
            double radius = 9 + 9 * random.nextDouble();
            double inside = 0.1 + 0.2 * random.nextDouble();
            double membrane = 0.7 + 0.6 * random.nextDouble();
            paint(
                    anywhere(),
                    radius + 5 * DETAIL,
                    d -> (d < radius ? inside : 0) + membrane * bell((d - radius) / 1.3));
        }

        void spot() {
            dab(anywhere(), 1.5 + 2.5 * random.nextDouble());
        }

        void fibre() {
            double[] at = anywhere();
            double heading = 2 * Math.PI * random.nextDouble();
            double climb = grid.shape().nz() > 1 ? 0.25 * random.nextGaussian() : 0;
            double bend = 0;
            double level = 0.3 + 0.4 * random.nextDouble();
            for (int step = 0; step < 120; step++) {
                dab(at, level);
                bend = 0.9 * bend + 0.008 * random.nextGaussian();
                heading += bend;
                at[0] += StrictMath.cos(heading);
                at[1] += StrictMath.sin(heading);
                at[2] += climb;
            }
        }

        private void dab(double[] centre, double level) {
            paint(centre, 4 * DETAIL, d -> level * bell(d));
        }

        private double[] anywhere() {
            Shape shape = grid.shape();
            return new double[] {
                (shape.nx() - 1) * random.nextDouble(),
                (shape.ny() - 1) * random.nextDouble(),
                aspect * random.nextInt(shape.nz())
            };
        }

        private void paint(double[] centre, double reach, Profile profile) {
            Shape shape = grid.shape();
            int lastZ = (int) Math.min(shape.nz() - 1, Math.floor((centre[2] + reach) / aspect));
            int lastY = (int) Math.min(shape.ny() - 1, Math.floor(centre[1] + reach));
            int lastX = (int) Math.min(shape.nx() - 1, Math.floor(centre[0] + reach));
            for (int z = (int) Math.max(0, (centre[2] - reach) / aspect); z <= lastZ; z++) {
                for (int y = (int) Math.max(0, centre[1] - reach); y <= lastY; y++) {
                    for (int x = (int) Math.max(0, centre[0] - reach); x <= lastX; x++) {
                        double dx = x - centre[0];
                        double dy = y - centre[1];
                        double dz = z * aspect - centre[2];
                        grid.row(y, z)[x] += (float) profile.at(Math.sqrt(dx * dx + dy * dy + dz * dz));
                    }
                }
            }
        }

        private static double bell(double distance) {
            return distance * distance > 16 * DETAIL * DETAIL
                    ? 0
                    : StrictMath.exp(-distance * distance / (2 * DETAIL * DETAIL));
        }
    }
}
