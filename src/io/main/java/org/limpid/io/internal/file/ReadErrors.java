package org.limpid.io.internal.file;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.limpid.internal.codec.UnreadableException;
import org.limpid.restore.BadInputException;

/** Words whatever goes wrong while a file is read. The readers' own refusals are clauses, such as "it is empty". */
public final class ReadErrors {
    public static final String BIO_FORMATS =
            "Open it with Bio-Formats in Fiji, and run Limpid there or save it as TIFF";

    private ReadErrors() {}

    /** Work on a file. */
    @FunctionalInterface
    public interface Work<T> {
        T run() throws IOException;
    }

    /** Throws a whole sentence that names the file. */
    public static <T> T of(Object file, Work<T> work) {
        return worded("Cannot read " + file + ": ", work, ".");
    }

    /** The same sentence, for a reader that catches only what a bad file can cause. */
    public static BadInputException refusal(Object file, Exception failure) {
        return refusal("Cannot read " + file + ": ", failure, ".");
    }

    /** For one of several files of an image. Throws a clause. */
    public static <T> T inPart(Object name, Work<T> work) {
        return worded("in its file " + name + ", ", work, "");
    }

    private static <T> T worded(String before, Work<T> work, String after) {
        try {
            return work.run();
        } catch (CancellationException e) {
            throw e;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw refusal(before, e, after);
        }
    }

    private static BadInputException refusal(String before, Throwable failure, String after) {
        String clause = clause(failure).replaceAll("[\\p{Cc}\\s]+", " ");
        return new BadInputException(before + clause.substring(0, Math.min(clause.length(), 600)) + after, failure);
    }

    private static String clause(Throwable failure) {
        if (failure instanceof BadInputException || failure instanceof UnreadableException) {
            return failure.getMessage();
        } else if (failure instanceof EOFException) {
            return "it is truncated. Copy it again";
        } else if (failure instanceof NoSuchFileException missing) {
            return missing.getFile() + " is missing";
        }
        // The decoders meet damage with exceptions of every kind.
        return "it is damaged, protected or of an unsupported kind ("
                + Objects.toString(failure.getMessage(), failure.getClass().getSimpleName()) + ")";
    }

    public static void requireFile(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException("Cannot read " + file + ": "
                    + (Files.exists(file) ? "it is not a file." : "there is no such file."));
        }
    }
}
