package org.limpid.io.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFilesTest {
    @TempDir
    Path folder;

    @Test
    void theNameAppearsOnlyWithTheLastByte() {
        Path file = folder.resolve("a.tif");
        OutputFiles.write(file, out -> {
            out.write(new byte[1 << 20]);
            out.flush();
            assertThat(file).doesNotExist();
        });
        assertThat(file).hasSize(1 << 20);
        assertThat(folder.toFile().list()).containsExactly("a.tif");
    }

    @Test
    void aFullDiskLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("a.tif"), "old");
        assertThatThrownBy(() -> OutputFiles.write(file, out -> {
                    out.write(new byte[1 << 20]);
                    throw new IOException("No space left on device");
                }))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessage("Cannot write " + file + ": No space left on device.");
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("a.tif");
    }

    @Test
    void refusesNamesThatCannotBeWritten() {
        List<String> tiff = List.of(".tif");
        assertThatThrownBy(() -> OutputFiles.checkWritable(folder, tiff)).hasMessageContaining("it is a folder");
        assertThatThrownBy(() -> OutputFiles.checkWritable(folder.resolve("a.png"), tiff))
                .hasMessageContaining("must end in .tif");
        assertThatThrownBy(() -> OutputFiles.checkWritable(folder.resolve("b/a.TIF"), tiff))
                .hasMessageContaining("there is no folder");
    }
}
