package org.limpid.restore;

import java.util.ArrayList;
import java.util.List;

/** What a run has to tell its user, gathered as it goes. */
record Remarks(List<String> warnings, List<String> notes) {
    Remarks() {
        this(new ArrayList<>(), new ArrayList<>());
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    void note(String note) {
        notes.add(note);
    }
}
