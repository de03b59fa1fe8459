package org.limpid.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.simulate.Sensing;

/** A sensing problem as a column of text and a Matrix Market file. */
record SensingFiles(Path counts, Path matrix) {
    static SensingFiles write(Sensing problem, Path folder) throws IOException {
        SensingFiles files = new SensingFiles(folder.resolve("my counts.txt"), folder.resolve("my matrix.mtx"));
        float[] counts = Vectors.toArray(problem.counts());
        try (Writer out = Files.newBufferedWriter(files.counts)) {
            out.write("\ufeffcounts\r\n");
            for (float count : counts) {
                out.write((int) count + ",0\r\n");
            }
        }
        Sensing.Entries entries = problem.entries();
        try (Writer out = Files.newBufferedWriter(files.matrix)) {
            out.write("%%MatrixMarket matrix coordinate real general\n");
            out.write(counts.length + " " + problem.truth().shape().count() + " " + entries.value().length + "\n");
            for (int k = 0; k < entries.value().length; k++) {
                out.write((entries.row()[k] + 1) + " " + (entries.column()[k] + 1) + " " + entries.value()[k] + "\n");
            }
        }
        return files;
    }
}
