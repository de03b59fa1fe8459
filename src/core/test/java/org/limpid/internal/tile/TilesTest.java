package org.limpid.internal.tile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Partition;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.layout.Framing;
import org.limpid.internal.imaging.sample.PatchStatistics;

class TilesTest {
    private static final Halo HALO = new Halo(10, 10, 4);

    @Test
    void coresCoverEachVoxelOnceAndHalosStayInside() {
        Shape volume = new Shape(101, 37, 9);
        Tiles tiles = Tiles.of(volume, new Shape(25, 40, 4), HALO);
        Grid covered = new Grid(volume);
        for (int i = 0; i < tiles.count(); i++) {
            Region core = tiles.cores().get(i);
            for (int r = 0; r < core.size().rows(); r++) {
                float[] row = covered.row(
                        core.y() + r % core.size().ny(),
                        core.z() + r / core.size().ny());
                IntStream.range(core.x(), core.x() + core.size().nx()).forEach(x -> row[x]++);
            }
            Region padded = tiles.padded(i);
            assertThat(padded.size().atMost(tiles.largest())).isEqualTo(padded.size());
            assertThat(core.within(padded).corner()).containsExactly(Math.min(10, core.x()), 0, Math.min(4, core.z()));
        }
        assertThat(List.of(covered.min(), covered.max())).containsOnly(1f);
    }

    @ParameterizedTest
    @ValueSource(longs = {200_000, 3_000_000, 100_000_000})
    void theChosenTilesFitAndUseTheirRoom(long room) {
        Tiles tiles = Tiles.fitting(
                Framing.plain(new Shape(20_000, 12_000, 2000)),
                HALO,
                Shape::count,
                size -> (double) size.count(),
                room);
        assertThat(tiles.largest().count()).isBetween(room / 2, room);
    }

    @Test
    void aCensusDoesNotDependOnItsBlocks() {
        Random random = new Random(1);
        Shape shape = new Shape(100, 90, 7);
        Shape patch = new Shape(16, 16, 4);
        Grid pixels = Grid.of(shape, (x, y, z) -> x < 20 ? Double.NaN : Math.min(255, random.nextInt(3 * x)));
        Volume volume =
                new Volume(new Source(shape, region -> pixels.crop(region.corner(), region.size())), Optional.empty());
        List<PatchStatistics> all = LongStream.of(1, 5000, shape.count())
                .mapToObj(voxels -> Partition.ofUnits(shape, patch, voxels))
                .map(blocks -> PatchStatistics.total(IntStream.range(0, blocks.count())
                        .mapToObj(i -> PatchStatistics.of(volume, patch, blocks.get(i)))
                        .toList()))
                .toList();

        assertThat(all).allSatisfy(census -> {
            assertThat(census.patches()).hasSize(6 * 6 * 2).isEqualTo(all.get(0).patches());
            assertThat(census.tops().level(() -> false)).isEqualTo(255);
        });
    }
}
