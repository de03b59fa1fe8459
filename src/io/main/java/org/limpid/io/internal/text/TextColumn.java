package org.limpid.io.internal.text;

import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.imglib2.Cursor;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.text.TextTable.Line;
import org.limpid.restore.BadInputException;

/** Reads and writes a column of numbers as text. What could be read in two ways is refused, with its line. */
public final class TextColumn {
    /** The endings of the files that are written as text. */
    public static final List<String> ENDINGS = List.of(".txt", ".csv", ".tsv");

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++[.,]?+\\d*+|[.,]\\d++)([eE][+-]?\\d++)?");

    /** What was meant as a number, even if it is not one, unlike a label such as 2024-a.tif. */
    private static final Pattern NUMERIC = Pattern.compile("[+-]?[.,]?\\d[\\d.,' ]*+([eE][+-]?\\d*+|[^.]{0,8})");

    private static final Pattern MISSING = Pattern.compile("(?i)[+-]?(nan|inf|infinity)|#?n/a|na");
    private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final TextTable table;
    private final List<Line> rows;

    private TextColumn(TextTable table) {
        this.table = table;
        rows = table.rows();
    }

    /**
     * Reads a file as an image one pixel high, with NaN for values that are marked as missing.
     *
     * @throws BadInputException unless it holds one column of numbers, beside which may stand an index and labels
     */
    public static ImagePlus read(Path file) {
        float[] values = TextLines.read(file, lines -> new TextColumn(new TextTable(lines)).values());
        return new ImagePlus(file.getFileName().toString(), new FloatProcessor(values.length, 1, values));
    }

    public static boolean isNamedAsText(Path file) {
        return ENDINGS.stream().anyMatch(file.toString().toLowerCase(Locale.ROOT)::endsWith);
    }

    /** Writes a line for each voxel, x first, with a column for each channel and time point. Values read back exactly. */
    public static void write(ImagePlus image, Path file, OutputStream out) throws IOException {
        char separator = file.toString().toLowerCase(Locale.ROOT).endsWith(".csv") ? ',' : '\t';
        Hyperstack stack = new Hyperstack(image);
        List<Cursor<FloatType>> columns = IntStream.range(0, stack.channels() * stack.frames())
                .mapToObj(i -> Views.flatIterable(stack.volume(i % stack.channels(), i / stack.channels()))
                        .cursor())
                .toList();
        Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
        while (columns.get(0).hasNext()) {
            for (int i = 0; i < columns.size(); i++) {
                text.append(Float.toString(columns.get(i).next().get()))
                        .append(i + 1 < columns.size() ? separator : '\n');
            }
        }
        text.flush();
    }

    static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches();
    }

    private float[] values() {
        List<List<String>> fields = rows.stream().map(table::fields).toList();
        int chosen = valueColumn(fields);
        List<String> cells = column(fields, chosen);
        if (chosen == 0 && table.namesSeveralColumns() && isIndex(cells)) {
            throw rows.get(0).refusal("has an index, but no measurement beside it");
        }
        float[] values = new float[cells.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = value(rows.get(i), cells.get(i));
        }
        checkMarks(cells, values);
        if (table.isBare() && cells.size() > 1 && cells.stream().allMatch(cell -> cell.contains(","))) {
            if (isIndex(cells.stream()
                    .map(cell -> cell.substring(0, cell.indexOf(',')))
                    .toList())) {
                throw rows.get(0)
                        .refusal(
                                "is ambiguous: the comma in " + TextLines.quoted(cells.get(0))
                                        + " may be a decimal one or follow an index. Add a header, such as \"n,counts\" or \"counts\"");
            }
        }
        return values;
    }

    /** The one column that is neither empty, nor labels, nor the index. */
    private int valueColumn(List<List<String>> fields) {
        List<Integer> numeric = new ArrayList<>();
        boolean indexed = false;
        int width = fields.stream().mapToInt(List::size).max().orElseThrow();
        for (int c = 0; c < width; c++) {
            List<String> cells = column(fields, c);
            if (cells.stream().anyMatch(cell -> NUMERIC.matcher(cell).matches() || isMissing(cell))) {
                numeric.add(c);
                if (numeric.size() == 2 && rows.size() > 1 && isIndex(column(fields, numeric.get(0))) && !indexed) {
                    numeric.remove(0);
                    indexed = true;
                }
            }
            if (numeric.size() > 1) {
                Line row = rows.get(IntStream.range(0, cells.size())
                        .filter(i -> !cells.get(i).isEmpty())
                        .findFirst()
                        .orElseThrow());
                throw row.refusal("has several columns of numbers: " + TextLines.quoted(row.text())
                        + ". Keep only the measurements, one to a line");
            }
        }
        return numeric.isEmpty() ? 0 : numeric.get(0);
    }

    private static List<String> column(List<List<String>> fields, int index) {
        return fields.stream()
                .map(row -> index < row.size() ? row.get(index) : "")
                .toList();
    }

    /** Whether the cells count up from 0 or 1. */
    private static boolean isIndex(List<String> cells) {
        int first = cells.get(0).equals("0") ? 0 : 1;
        return IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(Integer.toString(first + i)));
    }

    private static float value(Line row, String cell) {
        if (isMissing(cell)) {
            return Float.NaN;
        }
        if (!NUMBER.matcher(cell).matches()) {
            throw row.refusal((cell.isEmpty() ? "has no value" : "has " + TextLines.quoted(cell) + " for a value")
                    + ". Write one number without units or thousands separators, or NaN if it is missing");
        }
        double exact = Double.parseDouble(cell.replace(',', '.'));
        if (Float.isInfinite((float) exact)) {
            throw row.refusal("has " + TextLines.quoted(cell) + ", which does not fit a 32-bit float");
        }
        return (float) exact;
    }

    /** Refuses points beside commas, and marks that may separate thousands. */
    private void checkMarks(List<String> cells, float[] values) {
        int[] commas = marked(cells, ",");
        int[] points = marked(cells, ".");
        if (commas.length > 0 && points.length > 0) {
            int odd = commas.length <= points.length ? commas[0] : points[0];
            throw rows.get(odd)
                    .refusal(
                            "has " + TextLines.quoted(cells.get(odd))
                                    + ", but the file mixes points and commas. Use one decimal mark, and no thousands separators");
        }
        int[] marked = commas.length > 0 ? commas : points;
        if (marked.length == 0
                || !IntStream.of(marked)
                        .allMatch(i -> GROUPED.matcher(cells.get(i)).matches())) {
            return;
        }
        // Three decimals after a point are common. They are in doubt only among whole numbers that dwarf them: 987,
        // 1.012.
        double most =
                IntStream.of(marked).mapToDouble(i -> Math.abs(values[i])).max().orElseThrow();
        if (commas.length > 0
                || IntStream.range(0, values.length).anyMatch(i -> values[i] > 10 * most && values[i] < 1000)) {
            String cell = cells.get(marked[0]);
            throw rows.get(marked[0])
                    .refusal("is ambiguous: " + cell + " may mean " + cell.replaceAll("[.,]", "") + " or "
                            + cell.replace(',', '.')
                            + "0. Save the numbers without thousands separators, or with other than three decimals");
        }
    }

    private static int[] marked(List<String> cells, String mark) {
        return IntStream.range(0, cells.size())
                .filter(i -> cells.get(i).contains(mark))
                .toArray();
    }
}
