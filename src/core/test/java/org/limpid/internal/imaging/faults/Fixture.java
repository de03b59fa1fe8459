package org.limpid.internal.imaging.faults;

import java.util.function.BiFunction;
import java.util.function.LongFunction;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;

/** One fault in an exposure, with what its note must say. */
enum Fixture {
    BLACK_SLICE(
            "Slice 24 is blank",
            Exposure::widefield,
            (intact, seed) -> intact.spoiled((v, x, y, z) -> z == 23 ? 0 : v)),
    WEDGES(
            "never measured",
            seed -> Exposure.sections(200, seed),
            (intact, seed) -> intact.spoiled((v, x, y, z) -> x >= z && x < z + 50 ? v : 0)),
    FLICKER("flickers", Exposure::widefield, (intact, seed) -> {
        double[] lamp = Exposure.gaussians(24, 0.03, seed);
        return intact.under(z -> 1 + lamp[z] - Series.mean(lamp));
    }),
    BLEACHING("fades", Exposure::widefield, (intact, seed) -> intact.under(z -> Math.pow(0.6, z / 23.0 - 0.5) / 1.012)),
    HOT_PIXELS(
            "hot or dead pixels in every slice",
            Exposure::widefield,
            (intact, seed) -> intact.spoiled((v, x, y, z) -> (7 * x + 31 * y + seed) % 401 == 0 ? v + 1000 : v)),
    COLUMNS("columns have offsets", seed -> Exposure.sections(30, seed), (intact, seed) -> {
        double[] offsets = Exposure.gaussians(72, 4, seed);
        return intact.spoiled((v, x, y, z) -> v + offsets[x]);
    }),
    CHANGING_ROWS("change from slice to slice", seed -> Exposure.sections(30, seed), (intact, seed) -> {
        double[] offsets = Exposure.gaussians(64 * 20, 4, seed);
        return intact.spoiled((v, x, y, z) -> v + offsets[y + 64 * z]);
    }),
    RIPPLE("period of 9.3 pixels", seed -> Exposure.plane(40, seed), (intact, seed) -> {
        double[] jitter = Exposure.gaussians(128, 0.3, seed);
        return intact.spoiled((v, x, y, z) -> v + 8 * Math.sin(2 * Math.PI * x / 9.3 + 1.1 * y + jitter[y]));
    }),
    TWO_WAY_SCAN(
            "Every other row is shifted",
            seed -> Exposure.plane(200, seed),
            (intact, seed) ->
                    intact.spoiled((v, x, y, z) -> intact.image().get(Math.floorMod(x + 1 - y % 2 * 2, 160), y, z))),
    CLIPPED(
            "clipped at 100",
            seed -> Exposure.of(
                    Phantom.SPOTS,
                    "160x128",
                    Exposure.FLAT,
                    30,
                    new SimulatedCamera(SimulatedCamera.Kind.MIXED, 2, Exposure.OFFSET, 10, 0),
                    seed),
            (intact, seed) -> intact.spoiled((v, x, y, z) -> Math.max(v, Exposure.OFFSET)));

    final String note;
    final LongFunction<Exposure> intact;
    final BiFunction<Exposure, Long, Exposure> spoil;

    Fixture(String note, LongFunction<Exposure> intact, BiFunction<Exposure, Long, Exposure> spoil) {
        this.note = note;
        this.intact = intact;
        this.spoil = spoil;
    }
}
