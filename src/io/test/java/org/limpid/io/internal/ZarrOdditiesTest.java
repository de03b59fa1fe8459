package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.limpid.io.internal.imagej.Hyperstack;

/** Zarr folders that are written here, byte by byte. */
class ZarrOdditiesTest {
    @TempDir
    Path folder;

    private final Heard heard = new Heard();

    private Path array(String shape, String chunk, String codecs) throws IOException {
        Path array = Files.createDirectories(folder.resolve("a.zarr/0"));
        Files.writeString(array.resolve("zarr.json"), """
                {"shape": %s, "data_type": "uint8", "chunk_grid": {"configuration": {"chunk_shape": %s}}, "fill_value": 0,
                 "chunk_key_encoding": {"configuration": {"separator": "."}}, "dimension_names": ["t", "y", "x"], "codecs": [%s]}
                """.formatted(shape, chunk, codecs));
        return array;
    }

    @Test
    void aTransposedShardHasItsChunksAndItsIndexInTheNewOrder() throws IOException {
        Path array = array("[1, 2, 4]", "[1, 2, 4]", """
                {"name": "transpose", "configuration": {"order": [2, 0, 1]}},
                {"name": "sharding_indexed", "configuration": {"chunk_shape": [2, 1, 1], "codecs": [{"name": "bytes"}], "index_codecs": [{"name": "bytes"}]}}
                """);
        // The value is 10 y + x. The chunks hold two of x each, and run through y first.
        ByteBuffer shard =
                ByteBuffer.allocate(72).order(ByteOrder.LITTLE_ENDIAN).put(new byte[] {0, 1, 10, 11, 2, 3, 12, 13});
        IntStream.range(0, 4).forEach(chunk -> shard.putLong(2L * chunk).putLong(2));
        Files.write(array.resolve("c.0.0.0"), shard.array());

        assertThat((byte[]) ImageFiles.read(array).getProcessor().getPixels())
                .containsExactly(0, 1, 2, 3, 10, 11, 12, 13);
    }

    @Test
    void oneMissingChunkAmongThousandsDrawsAWarning() throws IOException {
        Path array = array("[2, 30, 40]", "[1, 1, 1]", "{\"name\": \"bytes\"}");
        for (int i = 0; i < 2400; i++) {
            Files.write(array.resolve("c." + i / 1200 + "." + i / 40 % 30 + "." + i % 40), new byte[1]);
        }
        assertThat(heard.open(array).describe()).isEqualTo("40x30, 2 time points");
        assertThat(heard.remarks).isEmpty();
        Files.delete(array.resolve("c.1.7.13"));
        heard.open(array);
        assertThat(heard.remarks).singleElement().asString().contains("Warning", "c.1.7.13");
    }

    @Test
    void aChunkThatIsTooLongIsRefusedAndAScaleOfNanIsNamed() throws IOException {
        Path array = array("[1, 2, 2]", "[1, 2, 2]", "{\"name\": \"bytes\"}, {\"name\": \"numcodecs.gzip\"}");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(array.resolve("c.0.0.0")))) {
            out.write(new byte[8]);
        }
        Files.writeString(array.resolveSibling(".zattrs"), """
                {"multiscales": [{"axes": [{"name": "t"}, {"name": "y", "unit": "micrometer"}, {"name": "x", "unit": "micrometer"}],
                 "datasets": [{"path": "0", "coordinateTransformations": [{"scale": [1, 0.1, NaN]}]}]}]}
                """);
        Hyperstack image = heard.open(array.getParent());

        assertThat(heard.remarks).singleElement().asString().contains("Warning", "along x as NaN");
        assertThat(image.voxel()).isEmpty();
        assertThatThrownBy(() -> image.volume(0, 0)).hasMessageContaining("holds more than the 4 bytes");
    }
}
