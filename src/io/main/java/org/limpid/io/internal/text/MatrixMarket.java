package org.limpid.io.internal.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.view.Views;
import org.limpid.restore.BadInputException;
import org.limpid.restore.SensingMatrix;

/** Reads NIST's Matrix Market format. Memory grows with the entries that have been read, not with those announced. */
public final class MatrixMarket {
    static final String BANNER = "%%MatrixMarket";

    private static final int LONGEST_SIDE = 1 << 24;
    private static final int MOST_ENTRIES = 1_000_000_000;

    private final TextLines lines;
    private final List<String> words = new ArrayList<>();
    private boolean coordinate;
    private boolean pattern;
    private boolean symmetric;
    private int rows;
    private int columns;
    private long announced;

    private int[] rowOf = {};
    private int[] columnOf = {};
    private float[] valueOf = {};
    private int stored;

    /** The sign of row - column in the triangle that a symmetric file lists; 0 until that is known. */
    private int triangle;

    private MatrixMarket(TextLines lines) {
        this.lines = lines;
    }

    /**
     * Reads a file, which may be gzipped.
     *
     * @throws BadInputException if it is missing or malformed, or is no sensing matrix; the message names the line
     */
    public static SensingMatrix read(Path file) {
        return TextLines.read(file, lines -> new MatrixMarket(lines).parse(Files.size(file)));
    }

    private SensingMatrix parse(long bytes) throws IOException {
        readBanner();
        readSizes(lines.isCompressed() ? Long.MAX_VALUE : bytes);
        long sizeLine = lines.number();
        for (long k = 0; k < announced; k++) {
            if (!nextWords()) {
                throw lines.refusal("is the last, after " + k + " of the " + announced + " entries that line "
                        + sizeLine + " announces. The file may be truncated");
            }
            readEntry();
        }
        if (nextWords()) {
            throw lines.refusal("goes beyond the " + announced + " entries that line " + sizeLine + " announces");
        }
        resize(stored);
        float[] values = valueOf;
        int zeros = 0;
        while (zeros < stored && values[zeros] == 0) {
            zeros++;
        }
        if (zeros == stored) {
            throw new BadInputException("every entry is zero, or too small for 32-bit floats");
        }
        if (coordinate) {
            return SensingMatrix.of(rows, columns, rowOf, columnOf, values);
        }
        // An array is listed column by column.
        return SensingMatrix.of(Views.permute(ArrayImgs.floats(symmetric ? mirrored() : values, rows, columns), 0, 1));
    }

    private void readBanner() throws IOException {
        String line;
        do {
            line = lines.next();
            if (line == null) {
                throw new BadInputException("it is empty");
            }
        } while (line.isBlank());
        split(line.toLowerCase(Locale.ROOT));
        if (words.size() != 5 || !words.get(0).matches("%%?matrixmarket")) {
            throw lines.refusal("is " + TextLines.quoted(line) + ", not a header such as \"" + BANNER
                    + " matrix coordinate real general\". A matrix must be a Matrix Market, TIFF or PNG file");
        }
        oneOf(1, "matrix");
        coordinate = oneOf(2, "coordinate", "array").equals("coordinate");
        pattern = oneOf(3, "real", "double", "integer", "unsigned-integer", "pattern")
                .equals("pattern");
        symmetric = oneOf(4, "general", "symmetric").equals("symmetric");
        if (pattern && !coordinate) {
            throw lines.refusal("declares a pattern array, but only the coordinate format can hold a pattern");
        }
    }

    private String oneOf(int index, String... allowed) {
        String word = words.get(index);
        if (!List.of(allowed).contains(word)) {
            throw lines.refusal("declares " + TextLines.quoted(word) + ", where a sensing matrix needs "
                    + String.join(" or ", allowed));
        }
        return word;
    }

    private void readSizes(long bytes) throws IOException {
        if (!nextWords()) {
            throw lines.refusal("is the last, and the sizes are missing");
        }
        requireWords(coordinate ? 3 : 2, coordinate ? "the rows, columns and entries" : "the rows and columns");
        rows = whole(0, "number of rows", 1, LONGEST_SIDE);
        columns = whole(1, "number of columns", 1, LONGEST_SIDE);
        if (symmetric && rows != columns) {
            throw lines.refusal("gives " + rows + " rows and " + columns + " columns to a symmetric matrix");
        }
        if (coordinate) {
            announced = whole(2, "number of entries", 0, MOST_ENTRIES);
        } else if ((long) rows * columns > MOST_ENTRIES) {
            throw lines.refusal("announces " + (long) rows * columns + " entries, and the limit is " + MOST_ENTRIES);
        } else {
            announced = symmetric ? rows * (rows + 1L) / 2 : (long) rows * columns;
        }
        // A number takes a digit and a blank.
        if (2 * announced * wordsInEntry() > bytes) {
            throw lines.refusal("announces " + announced + " entries, which a file of " + bytes
                    + " bytes cannot hold. It may be truncated");
        }
    }

    private int wordsInEntry() {
        return (coordinate ? 2 : 0) + (pattern ? 0 : 1);
    }

    private void readEntry() {
        requireWords(
                wordsInEntry(),
                pattern ? "a row and a column" : coordinate ? "a row, a column and a value" : "one value");
        if (!coordinate) {
            store(0, 0, value(0));
            return;
        }
        int row = whole(0, "row", 1, rows) - 1;
        int column = whole(1, "column", 1, columns) - 1;
        float value = pattern ? 1 : value(2);
        store(row, column, value);
        if (symmetric && row != column) {
            // The standard asks for the lower triangle. The upper alone is as clear, but both would count twice.
            if (Integer.signum(row - column) == -triangle) {
                throw lines.refusal("is across the diagonal from earlier entries, but a symmetric file lists one"
                        + " triangle. If it lists both, declare it general");
            }
            triangle = Integer.signum(row - column);
            store(column, row, value);
        }
    }

    private void store(int i, int j, float value) {
        if (stored == valueOf.length) {
            resize((int) Math.min(2L * stored + 1024, symmetric && coordinate ? 2 * announced : announced));
        }
        if (coordinate) {
            rowOf[stored] = i;
            columnOf[stored] = j;
        }
        valueOf[stored++] = value;
    }

    private void resize(int length) {
        if (length != valueOf.length) {
            rowOf = Arrays.copyOf(rowOf, coordinate ? length : 0);
            columnOf = Arrays.copyOf(columnOf, coordinate ? length : 0);
            valueOf = Arrays.copyOf(valueOf, length);
        }
    }

    /** The whole of an array whose lower triangle was read. */
    private float[] mirrored() {
        float[] whole = new float[rows * rows];
        int k = 0;
        for (int j = 0; j < rows; j++) {
            for (int i = j; i < rows; i++) {
                whole[i + rows * j] = valueOf[k];
                whole[j + rows * i] = valueOf[k++];
            }
        }
        return whole;
    }

    private void requireWords(int count, String expected) {
        if (words.size() != count) {
            throw lines.refusal("is " + TextLines.quoted(String.join(" ", words)) + ", but must hold " + expected);
        }
    }

    private int whole(int index, String name, int least, int most) {
        String word = words.get(index);
        long value = 0;
        for (int i = 0; i < word.length() && value <= most; i++) {
            char digit = word.charAt(i);
            value = digit >= '0' && digit <= '9' ? 10 * value + digit - '0' : Long.MAX_VALUE;
        }
        if (value < least || value > most) {
            throw lines.refusal("has " + TextLines.quoted(word) + " as the " + name
                    + ", which must be a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    private float value(int index) {
        String word = words.get(index);
        float value = real(word);
        if (Float.isNaN(value)) {
            throw lines.refusal("has the value " + TextLines.quoted(word) + ", which is not a finite number"
                    + (word.contains(",") ? ". The format allows only decimal points" : ""));
        }
        if (value < 0 || Float.isInfinite(value)) {
            throw lines.refusal("has the value " + TextLines.quoted(word)
                    + ", but an entry is a share of light, and must be at least 0 and fit a 32-bit float");
        }
        return value;
    }

    /** NaN unless the word is a number as C or Fortran prints it. Java alone would also take 1f or 0x1p3. */
    private static float real(String word) {
        char last = word.charAt(word.length() - 1);
        if ((last != '.' && (last < '0' || last > '9')) || word.indexOf('x') >= 0 || word.indexOf('X') >= 0) {
            return Float.NaN;
        }
        try {
            return (float) Double.parseDouble(word.replace('D', 'e').replace('d', 'e'));
        } catch (NumberFormatException e) {
            return Float.NaN;
        }
    }

    /** Moves to the next line that is neither blank nor a comment, if there is one. */
    private boolean nextWords() throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            split(line);
            if (!words.isEmpty() && words.get(0).charAt(0) != '%') {
                return true;
            }
        }
        return false;
    }

    /** A regular expression would take most of the time of reading. */
    private void split(String line) {
        words.clear();
        int from = 0;
        for (int i = 0; i <= line.length(); i++) {
            if (i == line.length() || line.charAt(i) == ' ' || line.charAt(i) == '\t') {
                if (i > from) {
                    words.add(line.substring(from, i));
                }
                from = i + 1;
            }
        }
    }
}
