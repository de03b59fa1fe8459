package org.limpid.restore;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.limpid.testing.Surface;

/** What is public in this package must keep working for good, so none of it comes or goes unnoticed. */
class PublicApiTest {
    private static final String LISTING = "public-api.txt";

    private final List<String> actual;
    private final Path written;

    PublicApiTest() throws IOException, URISyntaxException, ReflectiveOperationException {
        Path classes = Path.of(Deconvolution.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        actual = Surface.of(classes, Deconvolution.class.getPackageName());
        written = classes.resolveSibling(LISTING);
    }

    @Test
    void nothingIsRemovedOrChanged() throws IOException {
        assertThat(without(listed(), actual))
                .as("Callers may use these lines of %s, which the code no longer has. Bring them back", LISTING)
                .isEmpty();
    }

    @Test
    void nothingIsAddedByAccident() throws IOException {
        Files.write(written, actual);
        assertThat(without(actual, listed()))
                .as(
                        "These are public but not listed. Hide them, or promise them for good by copying %s to src/core/test/resources",
                        written)
                .isEmpty();
    }

    @Test
    void signaturesNameOnlyThisApiJavaAndImgLib2() {
        List<String> own = actual.stream()
                .map(line -> line.substring(0, line.indexOf(':')))
                .toList();
        Pattern type = Pattern.compile("(?<![\\w.])([a-z]\\w*\\.)*[A-Z]\\w*(\\.[A-Z]\\w*)*");
        assertThat(actual.stream()
                        .filter(line -> !line.contains(": constant "))
                        .flatMap(line -> type.matcher(line).results())
                        .map(MatchResult::group)
                        .distinct())
                .allMatch(name -> own.contains(name) || name.startsWith("java.") || name.startsWith("net.imglib2."));
    }

    private static List<String> listed() throws IOException {
        try (InputStream in = PublicApiTest.class.getResourceAsStream("/" + LISTING)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
        }
    }

    private static List<String> without(List<String> lines, List<String> others) {
        return lines.stream().filter(line -> !others.contains(line)).toList();
    }
}
