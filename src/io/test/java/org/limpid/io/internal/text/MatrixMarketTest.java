package org.limpid.io.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import net.imglib2.img.array.ArrayImgs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Images;
import org.limpid.io.internal.Mutations;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Recovery;

/** In the tables, a slash ends a line, and the banner's first two words are left out. */
class MatrixMarketTest {
    private static final String GENERAL = "coordinate real general/% a comment/3 2 4/1 1 2/3 2 4e0/2 1 1/2 2 .5/";

    @TempDir
    Path folder;

    /** Each matrix has full column rank, so only the right one turns its product with (10, 100) back into that. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            coordinate real general/3 2 4/1 1 2/3 2 4e0/2 1 1/2 2 .5/                   | 20 60 400
            COORDINATE Double General/%//  3  2 4//1 1 2./% c/3 2 0.4D+01/2 1 +1/2 2 5d-1 | 20 60 400
            coordinate integer general/3 2 5/1 1 1/1 1 1/3 2 4/2 1 1/3 1 0///           | 20 10 400
            coordinate pattern general/3 2 3/1 2/2 1/3 2/                               | 100 10 100
            coordinate real symmetric/2 2 3/1 1 3/2 1 1/2 2 5/                          | 130 510
            coordinate real symmetric/2 2 2/1 2 1/2 2 5/                                | 100 510
            coordinate pattern symmetric/2 2 1/2 1/                                     | 100 10
            array real general/%/3 2/2.000000000000000e+00/1/1e-60/0/5E-1/4/            | 20 60 400
            array unsigned-integer symmetric/2 2/3/1/5/                                 | 130 510
            """)
    void everyKindIsRead(String text, String product) throws IOException {
        assertMeasures(write(bytes(text)), product);
    }

    @Test
    void encodingsLineEndsAndGzipChangeNothing() throws IOException {
        String text = new String(bytes(GENERAL), StandardCharsets.UTF_8);
        assertMeasures(write(("\ufeff" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_8)), "20 60 400");
        assertMeasures(write(text.replace('\n', '\r').getBytes(StandardCharsets.UTF_16)), "20 60 400");
        byte[] zipped = gzip(bytes(GENERAL));
        assertMeasures(write(zipped), "20 60 400");
        assertRefused(write(Arrays.copyOf(zipped, zipped.length - 12)), "truncated");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            coordinate complex general/1 1 1/1 1 1 0         | line 1 declares "complex"
            coordinate real skew-symmetric/2 2 1/2 1 1       | line 1 declares "skew-symmetric"
            coordinate real hermitian/2 2 1/2 1 1            | line 1 declares "hermitian"
            array pattern general/1 1                        | line 1 declares a pattern array
            coordinate real/1 1 1/1 1 1                      | line 1 is "%%MatrixMarket matrix coordinate real", not a header
            coordinate real general/% only                   | line 2 is the last, and the sizes are missing
            coordinate real general/2 2/1 1 1                | line 2 is "2 2", but must hold the rows, columns and entries
            coordinate real general/0 2 1/1 1 1              | line 2 has "0" as the number of rows
            coordinate real general/2 99999999999 1/1 1 1    | from 1 to 16777216
            coordinate real general/2 2 999999999/1 1 1      | line 2 announces 999999999 entries, which a file of
            array real general/100000 100000/1               | line 2 announces 10000000000 entries, and the limit
            coordinate real symmetric/2 3 1/1 1 1            | line 2 gives 2 rows and 3 columns to a symmetric
            coordinate real symmetric/2 2 2/2 1 1/1 2 1      | line 4 is across the diagonal
            coordinate real general/2 2 2/1 1 1/             | line 3 is the last, after 1 of the 2 entries that line 2
            coordinate real general/2 2 1/1 1 1/2 2 1        | line 4 goes beyond the 1 entries
            coordinate real general/2 2 1/0 1 1              | line 3 has "0" as the row
            coordinate real general/2 2 1/1 3 1              | line 3 has "3" as the column
            coordinate real general/2 2 1/1 1                | line 3 is "1 1", but must hold a row, a column and a value
            coordinate pattern general/2 2 1/1 1 5           | line 3 is "1 1 5", but must hold a row and a column
            coordinate real general/2 2 1/1 1 0,5            | only decimal points
            coordinate real general/2 2 1/1 1 1f             | line 3 has the value "1f"
            coordinate real general/2 2 1/1 1 0x1p3          | line 3 has the value "0x1p3"
            array real general/1 2/1/NaN                     | line 4 has the value "NaN"
            array real general/1 2/1/-2                      | line 4 has the value "-2"
            array real general/1 2/1e39/1                    | line 3 has the value "1e39"
            coordinate real general/2 2 0                    | every entry is zero
            """)
    void aMalformedFileIsRefusedWithItsLine(String text, String message) throws IOException {
        assertRefused(write(bytes(text)), message);
    }

    @Test
    void aZippedFileThatAnnouncesTooMuchAllocatesNothingForIt() throws IOException {
        assertRefused(write(gzip(bytes("coordinate real symmetric/9 9 1000000000/1 1 1/"))), "after 1 of the");
    }

    @Test
    void damageEndsOnlyInRefusals() throws IOException {
        for (byte[] sound : new byte[][] {
            bytes(GENERAL),
            gzip(bytes(GENERAL)),
            bytes("array real symmetric/3 3/1.5/2e1/3/0/5.25/6/"),
            bytes("coordinate pattern symmetric/9 9 5/1 1/5 2/9 3/4 4/8 7/")
        }) {
            Mutations.assertOnlyRefusals(sound, folder.resolve("damaged.mtx"), MatrixMarket::read);
        }
    }

    private static void assertMeasures(Path file, String product) {
        double[] counts = Arrays.stream(product.split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        float[] x = Images.toGrid(Recovery.builder()
                        .weight(0)
                        .build()
                        .recover(ArrayImgs.doubles(counts, counts.length), MatrixMarket.read(file))
                        .image())
                .row(0);
        assertThat(x).containsExactly(new float[] {10, 100}, within(0.05f));
    }

    private static void assertRefused(Path file, String message) {
        assertThatThrownBy(() -> MatrixMarket.read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(file.toString(), message);
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("h.mtx"), bytes);
    }

    private static byte[] bytes(String text) {
        return ("%%MatrixMarket matrix " + text.replace('/', '\n')).getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(bytes);
        }
        return zipped.toByteArray();
    }
}
