package org.limpid.plugins.internal.batch;

import java.nio.file.Path;

/**
 * One image of a batch.
 *
 * @param folder the subfolder that it lies in, with a slash after each name; empty for none
 * @param series counted from 1; 0 if the file has only one, or the options choose it
 * @param further whether it is another series than the one that is read unasked
 */
record BatchInput(Path file, String folder, int series, boolean further) {
    String fileName() {
        return hasReadableName()
                ? file.getFileName().toString()
                : file.toUri().getRawPath().replaceAll(".*/(?=.)|/$", "");
    }

    boolean hasReadableName() {
        return file.getFileName().toString().indexOf('\ufffd') < 0;
    }

    /** What it is known by in the state of its folder. */
    String key() {
        return fileName() + (further ? ", series " + series : "");
    }

    /** What it is called in messages and tables. */
    String name() {
        return folder + key();
    }

    /** Takes the stem of its file. */
    String stem(String ofFile) {
        return ofFile + (further ? "-s" + series : "");
    }
}
