package org.limpid.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Programs that take turns, so that a noisy machine slows them alike. Prints Markdown tables. */
final class Race {
    private static final int ROUNDS = Integer.getInteger("rounds", 5);

    private final List<Entry> entries = new ArrayList<>();

    /** The error is NaN where there is no truth. */
    record Entry(String name, Program program, double error, List<Program.Usage> rounds) {
        double seconds(int round) {
            return rounds.get(round).seconds();
        }

        double megabytes(int round) {
            return rounds.get(round).megabytes();
        }

        /** The time beyond that of a shorter run. */
        IntToDoubleFunction beyond(Entry shorter) {
            return round -> seconds(round) - shorter.seconds(round);
        }
    }

    Entry enter(String name, Program program, double error) {
        Entry entry = new Entry(name, program, error, new ArrayList<>());
        entries.add(entry);
        return entry;
    }

    /** Prints the medians, and the head of the table of ratios. */
    void run(Path folder) throws IOException, InterruptedException {
        for (int round = 0; round < ROUNDS; round++) {
            for (Entry entry : entries) {
                entry.rounds.add(entry.program.run(folder));
            }
        }
        System.out.println("| Run | Seconds | Peak MB | Relative error |\n|---|---|---|---|");
        entries.forEach(entry -> System.out.printf(
                Locale.ROOT,
                "| %s | %.1f | %.0f | %s |%n",
                entry.name,
                sorted(entry::seconds)[ROUNDS / 2],
                sorted(entry::megabytes)[ROUNDS / 2],
                Double.isNaN(entry.error) ? "" : String.format(Locale.ROOT, "%.3f", entry.error)));
        System.out.println("\n| Ratio | Median | Range |\n|---|---|---|");
    }

    static void ratio(String name, IntToDoubleFunction one, IntToDoubleFunction other) {
        double[] ratios = sorted(round -> one.applyAsDouble(round) / other.applyAsDouble(round));
        System.out.printf(
                Locale.ROOT, "| %s | %.2f | %.2f to %.2f |%n", name, ratios[ROUNDS / 2], ratios[0], ratios[ROUNDS - 1]);
    }

    private static double[] sorted(IntToDoubleFunction ofRound) {
        return IntStream.range(0, ROUNDS).mapToDouble(ofRound).sorted().toArray();
    }
}
