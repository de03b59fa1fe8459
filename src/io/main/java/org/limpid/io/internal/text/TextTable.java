package org.limpid.io.internal.text;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.limpid.restore.BadInputException;

/** The rows of a text file, without its header and comments, split by the separator that the file itself shows. */
final class TextTable {
    private static final Pattern WORD = Pattern.compile("\\p{L}{2}");
    private static final Pattern BLANK = Pattern.compile("[\\s,;\"\\x1a]*");
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
    private static final Pattern COMMA_IN_NUMBER = Pattern.compile("[+-]?[\\d.]*+(,\\d++)*+([eE][+-]?\\d+)?");

    /** Stands for the separator of a file that has none. */
    private static final char NONE = '\n';

    private final List<Line> body = new ArrayList<>();
    private final char separator;
    private Line header;

    /** A line of the file, and its number. */
    record Line(long number, String text) {
        BadInputException refusal(String problem) {
            return TextLines.refusal(number, problem);
        }
    }

    TextTable(TextLines lines) throws IOException {
        long blank = 0;
        for (String raw = lines.next(); raw != null; raw = lines.next()) {
            Line line = new Line(lines.number(), tidy(raw));
            if (line.text.indexOf('\0') >= 0) {
                throw line.refusal("is not text. Measurements must be a text, TIFF or PNG file");
            } else if (line.text.startsWith(MatrixMarket.BANNER)) {
                throw line.refusal("begins a Matrix Market file. Measurements must be a plain column of numbers");
            } else if (BLANK.matcher(line.text).matches()) {
                blank = blank == 0 && !body.isEmpty() ? line.number : blank;
            } else if (isComment(line.text) || (body.isEmpty() && isHeading(line.text))) {
                header = body.isEmpty() && !isComment(line.text) ? line : header;
            } else if (blank > 0) {
                throw TextLines.refusal(
                        blank, "is empty, but more follows. Delete it, or write NaN for a measurement that is missing");
            } else {
                body.add(line);
            }
        }
        if (body.isEmpty()) {
            throw new BadInputException(header == null ? "it is empty" : "no line holds a number");
        }
        // Pandas heads a column without a name with its number.
        if (body.size() > 1
                && body.get(0).text.matches("[,;\\t]0")
                && body.get(1).text.matches("0[,;\\t].+")) {
            header = body.remove(0);
        }
        separator = separator();
    }

    List<Line> rows() {
        return body;
    }

    /** Whether nothing but the numbers themselves tells what their commas mean. */
    boolean isBare() {
        return header == null && separator == NONE;
    }

    /** Whether the header has a name beyond its first field. */
    boolean namesSeveralColumns() {
        return header != null && fields(header).stream().skip(1).anyMatch(name -> !name.isEmpty());
    }

    /** The fields of a row, without quotes and blanks. */
    List<String> fields(Line row) {
        return split(separator == ' ' ? row.text.strip() : row.text, separator);
    }

    /** The header decides first: ImageJ's CSV has semicolons inside labels, and "time,counts" rules out decimal commas. */
    private char separator() {
        for (char candidate : new char[] {'\t', ';', ','}) {
            if (header != null && holds(header.text, candidate) && mostRows(text -> holds(text, candidate))) {
                return candidate;
            }
        }
        for (char candidate : new char[] {'\t', ';'}) {
            if (body.stream().anyMatch(row -> holds(row.text.strip(), candidate))) {
                return candidate;
            }
        }
        if (mostRows(TextTable::separatesAtComma)) {
            return ',';
        }
        return mostRows(text -> holds(text.strip(), ' ')) ? ' ' : NONE;
    }

    /** Not all, so that a slip in one row is reported there. */
    private boolean mostRows(Predicate<String> test) {
        return 2 * body.stream().map(Line::text).filter(test).count() > body.size();
    }

    private static boolean holds(String text, char separator) {
        return text.indexOf(separator) >= 0 && split(text, separator).size() > 1;
    }

    /** A comma between digits belongs to the number, unless a decimal point follows. */
    private static boolean separatesAtComma(String text) {
        return holds(text, ',')
                && split(text.strip(), ' ').stream()
                        .anyMatch(word -> word.contains(",")
                                && !COMMA_IN_NUMBER.matcher(word).matches());
    }

    private static List<String> split(String text, char separator) {
        List<String> fields = new ArrayList<>();
        boolean quoted = false;
        int from = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || (text.charAt(i) == separator && !quoted)) {
                if (i > from || separator != ' ') {
                    fields.add(unquoted(text.substring(from, i).strip()));
                }
                from = i + 1;
            } else if (text.charAt(i) == '"') {
                quoted = !quoted;
            }
        }
        return fields;
    }

    private static String unquoted(String field) {
        boolean quoted = field.length() > 1
                && (field.charAt(0) == '"' || field.charAt(0) == '\'')
                && field.charAt(field.length() - 1) == field.charAt(0);
        return quoted ? field.substring(1, field.length() - 1).strip() : field;
    }

    /** A spreadsheet's error, such as #DIV/0!, takes the place of a value and is no comment. */
    private static boolean isComment(String text) {
        String start = text.stripLeading();
        return start.startsWith("%")
                || (start.startsWith("#") && !start.matches("#(#+\\s*|[A-Z][A-Z/0]+([!?].*|\\s*))"));
    }

    /** Whether a line above the numbers is words, and so a title or the names of the columns. */
    private static boolean isHeading(String text) {
        return Arrays.stream(text.replace("\"", "").split("[\\t;,]", -1))
                .allMatch(cell -> isName(unquoted(cell.strip())));
    }

    private static boolean isName(String cell) {
        if (TextColumn.isMissing(cell) || cell.matches("[-?]+|#.*[!?#]")) {
            return false;
        }
        // "488 nm" is a name, but "12O" is a slip.
        return !cell.matches("[+-]?\\.?\\d.*") || WORD.matcher(cell).find();
    }

    /** Without the wide digits, hard spaces and typographic minus that pasting brings along. */
    private static String tidy(String line) {
        if (line.chars().allMatch(c -> c < 0x80)) {
            return line;
        }
        StringBuilder plain = new StringBuilder();
        // Superscripts are left alone: a power of ten must not turn into more digits.
        INVISIBLE
                .matcher(line)
                .replaceAll("")
                .codePoints()
                .mapToObj(Character::toString)
                .forEach(letter -> plain.append(
                        Character.getType(letter.codePointAt(0)) == Character.OTHER_NUMBER
                                ? letter
                                : Normalizer.normalize(letter, Normalizer.Form.NFKC)));
        return plain.toString().replace('\u2212', '-');
    }
}
