package org.limpid.plugins.internal.batch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.limpid.io.internal.bioformats.BioFormats;
import org.limpid.io.internal.file.Folders;

/** Finds each input of a batch a stem that no other's results have. */
record ResultNames(BatchJob job) {
    /** Files whose results would share a name keep their ending in it, as in a_png. Those that still do have no stem. */
    Map<BatchInput, String> stems(List<BatchInput> all) {
        Map<BatchInput, String> stems = new HashMap<>();
        all.forEach(input -> stems.put(input, input.stem(Folders.stem(input.fileName()))));
        // A file keeps its name from one that only a further series, or the vendor's file that it was exported from,
        // would take.
        clashing(stems).stream()
                .filter(input -> input.further() || BioFormats.hasVendorEnding(input.file()))
                .forEach(input -> stems.put(input, input.stem(input.fileName().replace('.', '_'))));
        clashing(stems)
                .forEach(input -> stems.put(input, input.stem(input.fileName().replace('.', '_'))));
        clashing(stems).forEach(stems::remove);
        return stems;
    }

    private List<BatchInput> clashing(Map<BatchInput, String> stems) {
        Map<String, List<BatchInput>> claims = new HashMap<>();
        stems.forEach((input, stem) -> job.files(stem)
                .forEach(name -> claims.computeIfAbsent(
                                BatchFiles.folded(input.folder() + name), key -> new ArrayList<>())
                        .add(input)));
        return claims.values().stream()
                .filter(rivals -> rivals.size() > 1)
                .flatMap(List::stream)
                .toList();
    }
}
