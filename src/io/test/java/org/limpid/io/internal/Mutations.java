package org.limpid.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Consumer;
import org.limpid.restore.BadInputException;

/** Damages a file in seeded ways, to see that a reader either reads it or refuses it in words. */
public final class Mutations {
    private static final int ROUNDS = 600;
    private static final String[] PIECES = {
        "",
        "\n",
        "\r",
        " ",
        "\t",
        ",",
        ";",
        ".",
        "\"",
        "-",
        "e",
        "D",
        "%",
        "#",
        "0",
        "7",
        "\0",
        "\u00ff\u00fe",
        "NaN",
        "99999999999999999999",
        "e999"
    };

    private Mutations() {}

    public static void assertOnlyRefusals(byte[] sound, Path file, Consumer<Path> reader) throws IOException {
        Random random = new Random(sound.length);
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            byte[] bytes = sound;
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                bytes = edited(bytes, random);
            }
            try {
                reader.accept(Files.write(file, bytes));
            } catch (BadInputException e) {
                assertThat(e.getMessage()).startsWith("Cannot read " + file).doesNotContain("\n", "\0");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(ROUNDS / 10);
    }

    private static byte[] edited(byte[] bytes, Random random) {
        int from = random.nextInt(bytes.length + 1);
        int to = Math.min(bytes.length, from + (random.nextInt(10) == 0 ? bytes.length : random.nextInt(3)));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(bytes, 0, from);
        out.writeBytes(
                random.nextInt(5) == 0
                        ? new byte[] {(byte) random.nextInt()}
                        : PIECES[random.nextInt(PIECES.length)].getBytes(StandardCharsets.ISO_8859_1));
        out.write(bytes, to, bytes.length - to);
        return out.toByteArray();
    }
}
