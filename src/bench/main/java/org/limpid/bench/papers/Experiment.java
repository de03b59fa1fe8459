package org.limpid.bench.papers;

/** One experiment of a paper. */
interface Experiment {
    /** Its word on the command line. */
    String name();

    String title();

    void run(Setup setup, Page page);
}
