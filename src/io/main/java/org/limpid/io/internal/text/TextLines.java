package org.limpid.io.internal.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.restore.BadInputException;

/**
 * The numbered lines of a text file, which may be gzipped. UTF-16 and UTF-32 are told by their first bytes. All else is
 * taken as UTF-8: other code pages spell numbers and keys the same.
 */
public final class TextLines {
    private static final int LONGEST_LINE = 1 << 16;
    private static final int LONGEST_QUOTE = 70;

    private final Reader reader;
    private final boolean compressed;
    private final char[] buffer = new char[1 << 16];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int limit;
    private boolean afterReturn;
    private long number;

    /** Makes something of a file's lines. The message of its refusal ends the sentence "Cannot read the file: ...". */
    @FunctionalInterface
    public interface Parser<T> {
        T parse(TextLines lines) throws IOException;
    }

    private TextLines(InputStream file) throws IOException {
        compressed = head(file).startsWith("1f8b");
        InputStream text = compressed ? new BufferedInputStream(new GZIPInputStream(file, 1 << 16)) : file;
        reader = new InputStreamReader(text, charset(head(text)));
    }

    public static <T> T read(Path file, Parser<T> parser) {
        ReadErrors.requireFile(file);
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            return parser.parse(new TextLines(in));
        } catch (BadInputException | IOException e) {
            throw ReadErrors.refusal(file, e);
        }
    }

    /** The next line, without its LF, CRLF or CR and without a byte-order mark; null at the end. */
    public String next() throws IOException {
        line.setLength(0);
        number++;
        while (position < limit || refill()) {
            if (afterReturn && buffer[position] == '\n') {
                position++;
            }
            afterReturn = false;
            int from = position;
            while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            line.append(buffer, from, position - from);
            if (line.length() > LONGEST_LINE) {
                throw refusal("is longer than " + LONGEST_LINE + " characters");
            }
            if (position < limit) {
                afterReturn = buffer[position++] == '\r';
                return text();
            }
        }
        if (line.isEmpty()) {
            number--;
            return null;
        }
        return text();
    }

    /** All that is left, however long its lines are. */
    public String rest() throws IOException {
        StringWriter text = new StringWriter();
        text.write(buffer, position, limit - position);
        reader.transferTo(text);
        return text.toString().replaceFirst("^\ufeff", "");
    }

    /** Of the line that was read last, counted from 1. */
    public long number() {
        return number;
    }

    boolean isCompressed() {
        return compressed;
    }

    /** Takes what is wrong with the line that was read last, beginning with a verb. */
    public BadInputException refusal(String problem) {
        return refusal(number, problem);
    }

    public static BadInputException refusal(long number, String problem) {
        return new BadInputException("line " + number + " " + problem);
    }

    /** A file's text, short and tame enough for a message. */
    public static String quoted(String text) {
        String part = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return '"' + part.replace('\t', ' ').replaceAll("\\p{C}", "?") + '"';
    }

    private String text() {
        return line.substring(!line.isEmpty() && line.charAt(0) == '\ufeff' ? 1 : 0);
    }

    private boolean refill() throws IOException {
        position = 0;
        limit = Math.max(0, reader.read(buffer));
        return limit > 0;
    }

    /** The next four bytes in hexadecimal, which stay unread. */
    private static String head(InputStream in) throws IOException {
        in.mark(4);
        byte[] head = in.readNBytes(4);
        in.reset();
        return HexFormat.of().formatHex(head);
    }

    private static Charset charset(String head) {
        if (head.equals("fffe0000") || head.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (head.matches("fffe.*|..00..00")) {
            return StandardCharsets.UTF_16LE;
        }
        return head.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
