package org.limpid.io.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import ij.process.FloatProcessor;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.limpid.io.internal.Mutations;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.restore.BadInputException;

/** In the tables, a tilde ends a line and a caret is a tab. */
class TextColumnTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            12~0~7.5                                  | 12.0, 0.0, 7.5
            counts~ 12 ~+1e3~-.5~~~                   | 12.0, 1000.0, -0.5
            # by numpy~1.2e+01~# later~7.0e+00~       | 12.0, 7.0
            Run of Monday~~488 nm~12~7                | 12.0, 7.0
            12,5~3~1,234~1,5E+01                      | 12.5, 3.0, 1.234, 15.0
            "counts, raw"~"12,5"~"7"                  | 12.5, 7.0
            counts~1,5~2,5~3,5                        | 1.5, 2.5, 3.5
            12.345~7~100.250                          | 12.345, 7.0, 100.25
            sep=;~counts;~12,5;~7;~;~;                | 12.5, 7.0
            counts,,~12,,~7,,~,,                      | 12.0, 7.0
            ^12^~^7^                                  | 12.0, 7.0
            ,Mean~1,12~2,345~3,7                      | 12.0, 345.0, 7.0
            ,0~0,12.5~1,7.0                           | 12.5, 7.0
            "","x"~"1",12~"2",7                       | 12.0, 7.0
            ^Label^Mean~1^24-a.tif^12,5~2^24-a.tif^7  | 12.5, 7.0
            1 12~2   7~3 4,5                          | 12.0, 7.0, 4.5
            1,12.5~2,7.5                              | 12.5, 7.5
            1~2~3                                     | 1.0, 2.0, 3.0
            NaN~12~NA~#N/A~inf~7                      | NaN, 12.0, NaN, NaN, NaN, 7.0
            \u22121~\uff11\uff12\u00a0                | -1.0, 12.0
            """)
    void textIsReadAsPeopleSaveIt(String text, String values) throws IOException {
        assertThat(Arrays.toString(read(write(text)))).isEqualTo("[" + values + "]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ~~                       | it is empty
            counts~none              | no line holds a number
            12~~7                    | line 2 is empty
            counts;~12;~;~7;         | line 3 is empty
            n;x~1;12~2;~3;7          | line 3 has no value
            n,x~1,~2,                | line 2 has an index, but no measurement
            12~twelve~7              | line 2 has "twelve"
            12O~7                    | line 1 has "12O"
            12~#DIV/0!~7             | line 2 has "#DIV/0!"
            12~7~total 19            | line 3 has "total 19"
            12~1 234~7               | line 2 has "1 234"
            12~10\u00b2              | line 2 has
            12~1e39                  | line 2 has "1e39", which does not fit
            987~1,234~1,050          | line 2 is ambiguous: 1,234 may mean 1234 or 1.2340
            987~1.012                | line 2 is ambiguous
            1,234.5~7                | line 1 has "1,234.5"
            7~8~1,234,567            | line 3 has "1,234,567"
            1.5~2.5~3,5              | line 3 has "3,5", but the file mixes
            1,12~2,7~3,40            | line 1 is ambiguous
            time,counts~10,5~20,7    | line 2 has several columns
            0.5,12.0~1.0,7.0         | line 1
            ^Area^Mean~1^4^12~2^4^7  | line 2 has several columns
            12 7 3                   | line 1 has several columns
            12^~7^3~4^               | line 2 has several columns
            %%MatrixMarket matrix array real general~1 1~5 | line 1 begins a Matrix Market file
            """)
    void whatIsMalformedOrAmbiguousIsRefusedWithItsLine(String text, String message) throws IOException {
        Path file = write(text);
        assertThatThrownBy(() -> read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(file.toString(), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252"})
    void encodingsAndLineEndsChangeNothing(String encoding) throws IOException {
        for (String end : List.of("\n", "\r\n", "\r")) {
            String start = encoding.startsWith("UTF") ? "\ufeff" : "";
            for (String header : List.of("", "Z\u00e4hler (\u00b5s)" + end)) {
                byte[] bytes =
                        (start + header + ("12,5" + end + "7" + end).repeat(2)).getBytes(Charset.forName(encoding));
                assertThat(read(Files.write(folder.resolve("g.txt"), bytes)))
                        .hasSize(4)
                        .startsWith(12.5f, 7)
                        .endsWith(7);
            }
        }
    }

    /** With three bytes to a line, one of any three buffers in a row ends between a CR and its LF. */
    @Test
    void aLineEndMayStraddleTwoBuffers() throws IOException {
        assertThat(read(write("7\r\n".repeat(70_000)))).hasSize(70_000).containsOnly(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"results.csv", "results.txt"})
    void imageJsResultsTableIsRead(String name) throws IOException {
        ResultsTable table = new ResultsTable();
        table.showRowNumbers(true);
        float[] values = {812, 1.5f, 1234.125f};
        for (float value : values) {
            table.incrementCounter();
            table.addLabel("my stack, left.tif:3");
            table.addValue("Mean", value);
        }
        table.saveAs(folder.resolve(name).toString());
        assertThat(read(folder.resolve(name))).isEqualTo(values);
    }

    @Test
    void whatIsWrittenReadsBackExactly() {
        float[] values = {0, 1e-30f, 1f / 3, 16_777_215, 3e38f, 1.234f};
        Path file = folder.resolve("x.csv");
        OutputFiles.write(
                file, out -> TextColumn.write(new ImagePlus("x", new FloatProcessor(3, 2, values)), file, out));
        assertThat(read(file)).isEqualTo(values);
    }

    @Test
    void damageEndsOnlyInRefusals() throws IOException {
        for (String text : List.of(
                "counts\n12\n7.5\n1e3\n0\n", " ,Label,Mean\r\n1,\"a\",12\r\n2,\"b\",7\r\n", "x;\n1,5;\n20,25;\n")) {
            for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
                Mutations.assertOnlyRefusals(text.getBytes(charset), folder.resolve("g.csv"), TextColumn::read);
            }
        }
    }

    private Path write(String text) throws IOException {
        return Files.writeString(
                folder.resolve("g.txt"), text.replace('~', '\n').replace('^', '\t'));
    }

    private static float[] read(Path file) {
        return (float[]) TextColumn.read(file).getProcessor().getPixels();
    }
}
