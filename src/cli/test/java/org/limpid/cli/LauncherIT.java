package org.limpid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When ./limpid builds, in a skeleton of a checkout and with a stand-in for Maven. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The launcher is a POSIX script.")
class LauncherIT {
    private static final String MAVEN = """
            #!/bin/sh
            if [ -e src/core/main/Broken.java ]; then echo "does not compile"; exit 1; fi
            bin=target/quick/limpid-cli/limpid/bin
            mkdir -p $bin
            printf '#!/bin/sh\\necho "$2 in $(ls -d here)"; exit $1' >$bin/limpid
            chmod +x $bin/limpid
            """;

    @TempDir
    Path folder;

    @Test
    void buildsOnlyWhenSourcesHaveChanged() throws Exception {
        Path checkout = folder.resolve("my checkout");
        for (String name : List.of(
                "pom.xml",
                "plugins.config",
                "LICENSE",
                "NOTICE",
                "macros/a.ijm",
                "src/core/pom.xml",
                "src/core/main/A.java")) {
            Files.createDirectories(checkout.resolve(name).getParent());
            Files.createFile(checkout.resolve(name));
        }
        Files.createSymbolicLink(
                folder.resolve("link"), Files.copy(Shell.ROOT.resolve("limpid"), checkout.resolve("limpid")));
        Path here = Files.createDirectory(folder.resolve("here"));
        assertThat(Files.writeString(here.resolve("mvn"), MAVEN).toFile().setExecutable(true))
                .isTrue();

        assertThat(launch(0)).isEqualTo(new Shell(0, "a b in here\n", "Building Limpid...\n"));
        assertThat(launch(2)).isEqualTo(new Shell(2, "a b in here\n", ""));
        Files.writeString(checkout.resolve("src/core/main/A.java"), "changed");
        assertThat(launch(0).err()).contains("Building");
        Files.delete(checkout.resolve("src/core/main/A.java"));
        assertThat(launch(0).err()).contains("Building");
        Files.createFile(checkout.resolve("src/core/main/Broken.java"));
        launch(0).failed(1, "does not compile", "The build failed");
    }

    private Shell launch(int status) throws IOException, InterruptedException {
        Sandbox sandbox = new Sandbox(folder);
        return sandbox.finish(sandbox.start(
                Map.of("PATH", folder.resolve("here") + ":" + System.getenv("PATH")),
                List.of("sh", "link"),
                status,
                Path.of("a b")));
    }
}
