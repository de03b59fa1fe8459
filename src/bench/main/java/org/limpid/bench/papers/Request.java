package org.limpid.bench.papers;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.limpid.restore.BadInputException;

/**
 * The command line of {@link Reproduce}.
 *
 * @param images null if no folder was given
 * @param only the experiments to run; empty for all
 */
record Request(Path images, Path plots, List<String> only, long seed, boolean brief, boolean help) {
    static final String USAGE = """
            Usage: reproduce [IMAGES] [-o PLOTS] [--only EXPERIMENT]... [--seed N] [--brief]
              IMAGES     the folder of the classic images; phantoms stand in for those that are missing
              PLOTS      the folder for plots and pictures, by default target/reproduce
              --brief    cuts every run short, to try the command
            Experiments:""";

    static Request parse(List<String> args, List<String> experiments) {
        Path images = null;
        Path plots = Path.of("target", "reproduce");
        List<String> only = new ArrayList<>();
        long seed = 1;
        boolean brief = false;
        boolean help = false;
        for (Iterator<String> words = args.iterator(); words.hasNext(); ) {
            String word = words.next();
            switch (word) {
                case "-o" -> plots = Path.of(value(word, words, ".+", "a folder"));
                case "--only" ->
                    only.add(value(
                            word, words, String.join("|", experiments), "one of " + String.join(", ", experiments)));
                case "--seed" -> seed = Long.parseLong(value(word, words, "\\d{1,18}", "a whole number"));
                case "--brief" -> brief = true;
                case "-h", "--help" -> help = true;
                default -> {
                    if (word.startsWith("-") || images != null) {
                        throw new BadInputException("\"" + word + "\" is not understood. See --help.");
                    }
                    images = Path.of(word);
                }
            }
        }
        if (images != null && !Files.isDirectory(images)) {
            throw new BadInputException("There is no folder " + images + ". Leave it out to use phantoms.");
        }
        return new Request(images, plots, only, seed, brief, help);
    }

    private static String value(String flag, Iterator<String> words, String pattern, String allowed) {
        String value = words.hasNext() ? words.next() : "";
        if (!value.matches(pattern)) {
            throw new BadInputException(flag + " takes " + allowed + ", not \"" + value + "\".");
        }
        return value;
    }
}
