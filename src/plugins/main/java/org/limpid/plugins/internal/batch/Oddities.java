package org.limpid.plugins.internal.batch;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.limpid.internal.imaging.halves.DetailSpectrum;
import org.limpid.restore.Verdict;

/** What speaks against a file of a batch, and shows only beside the others. */
final class Oddities {
    /** A pixel size stands out where at least this share of the files that were taken alike have another. */
    private static final double CLEAR_MAJORITY = 0.75;

    private final Map<BatchInput, String> found = new LinkedHashMap<>();

    private Oddities() {}

    /** In words, for each row that has any. Takes the setup of the files that share their settings. */
    static Map<BatchInput, String> of(List<BatchSummary.Row> rows, Optional<Setup> shared) {
        Oddities oddities = new Oddities();
        List<BatchSummary.Row> restored =
                rows.stream().filter(row -> row.setup().isPresent()).toList();
        grouped(restored, Setup::rest).forEach(alike -> oddities.ofSetups(alike, shared));
        grouped(restored, setup -> setup).forEach(oddities::ofDetail);
        return oddities.found;
    }

    private static Collection<List<BatchSummary.Row>> grouped(
            List<BatchSummary.Row> rows, Function<Setup, Object> key) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> key.apply(row.setup().orElseThrow()), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private void ofSetups(List<BatchSummary.Row> alike, Optional<Setup> shared) {
        List<Setup> all = alike.stream().flatMap(row -> row.setup().stream()).toList();
        Optional<Setup> usual = shared.or(() ->
                Setup.commonest(all).filter(one -> Collections.frequency(all, one) >= CLEAR_MAJORITY * all.size()));
        for (BatchSummary.Row row : alike) {
            Setup own = row.setup().orElseThrow();
            usual.filter(other -> !other.equals(own))
                    .ifPresent(other -> add(
                            row,
                            own.beside(other)
                                    + (shared.isPresent()
                                            ? " It was tuned by itself, so its intensities do not compare."
                                            : "")));
        }
    }

    private void ofDetail(List<BatchSummary.Row> alike) {
        for (int i = 0; i < alike.get(0).spectra().size(); i++) {
            int index = i;
            List<BatchSummary.Row> rows =
                    alike.stream().filter(row -> index < row.spectra().size()).toList();
            Predicate<DetailSpectrum> blurred = DetailSpectrum.blurredAmong(rows.stream()
                    .filter(row -> row.channels().get(index).verdict().equals(Verdict.GOOD.toString()))
                    .map(row -> row.spectra().get(index))
                    .toList());
            rows.stream()
                    .filter(row -> blurred.test(row.spectra().get(index)))
                    .forEach(
                            row -> add(
                                    row,
                                    (row.channels().size() > 1
                                                    ? "Channel "
                                                            + row.channels()
                                                                    .get(index)
                                                                    .channel()
                                                    : "It")
                                            + " has far less fine detail than most files. It is out of focus, or its specimen is smoother."));
        }
    }

    private void add(BatchSummary.Row row, String words) {
        found.merge(row.input(), words, (first, second) -> first + " " + second);
    }
}
