package org.limpid.bench.papers;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import org.limpid.internal.grid.Grid;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.restore.BadInputException;

/** Where results go: Markdown to a stream, and pictures into a folder. */
final class Page {
    private final PrintStream out;
    private final Path folder;

    Page(PrintStream out, Path folder) {
        this.out = out;
        this.folder = folder;
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException("The folder " + folder + " for the plots cannot be made: " + e);
        }
    }

    /** A paragraph. */
    void line(String text) {
        out.println("\n" + text);
    }

    /** Starts a table, whose columns are separated by " | ". */
    void table(String columns) {
        line("| " + columns + " |");
        out.println("|---".repeat(columns.split(" \\| ", -1).length) + "|");
    }

    void row(String... cells) {
        out.println("| " + String.join(" | ", cells) + " |");
    }

    /** Plots the courses' way to the least objective that any of them reached. */
    void plot(String name, List<Course> courses) {
        save(name + "-convergence", Plots.convergence(courses));
    }

    void curves(String name, String label, List<List<Plots.Curve>> panels) {
        save(name, Plots.curves(label, panels));
    }

    /** Shows images side by side, in the grey levels of the first. */
    void show(String name, Grid... images) {
        save(name + "-images", Plots.strip(List.of(images)));
    }

    static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    private void save(String name, BufferedImage picture) {
        Path file = folder.resolve(name + ".png");
        OutputFiles.write(file, stream -> ImageIO.write(picture, "png", stream));
        line("![" + name + "](" + file + ")");
    }
}
