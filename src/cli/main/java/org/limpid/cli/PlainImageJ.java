package org.limpid.cli;

import ij.ImageJ;
import java.awt.GraphicsEnvironment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** Starts the ImageJ that the distribution holds, with Limpid in its menu. */
final class PlainImageJ {
    static final String WORD = "imagej";

    private PlainImageJ() {}

    static CommandSpec spec() {
        return Flags.command(WORD, "Starts plain ImageJ with Limpid. Further arguments go to ImageJ.");
    }

    static void start(Path home, String[] args) {
        if (GraphicsEnvironment.isHeadless() && Arrays.stream(args).noneMatch(arg -> arg.startsWith("-batch"))) {
            System.err.println(
                    "limpid: ImageJ needs a display. Without one, use limpid's own commands, or -batch with a macro that uses call.");
            System.exit(2);
        }
        System.setProperty("plugins.dir", home.toAbsolutePath().toString());
        // Port 0 turns off the single-instance listener, through which any local user could run macros in this ImageJ,
        // and which would hand these arguments to another ImageJ that lacks Limpid.
        ImageJ.main(Stream.concat(Stream.of("-port0"), Arrays.stream(args)).toArray(String[]::new));
    }
}
