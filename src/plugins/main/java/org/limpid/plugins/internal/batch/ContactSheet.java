package org.limpid.plugins.internal.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.run.Words;
import org.limpid.io.internal.file.OutputFiles;
import org.limpid.plugins.internal.page.Html;
import org.limpid.plugins.internal.report.ChannelSummary;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.report.ReportPage;
import org.limpid.restore.Verdict;

/**
 * The page of a batch, with a card for each file and the doubtful ones first.
 *
 * @param passedOver why each entry of the input folder was, by its name
 */
record ContactSheet(String title, String recipe, BatchSummary summary, Map<String, String> passedOver) {
    /** The states of a file, in the order in which they are shown. The first three call for a look. */
    private static final List<String> ORDER = List.of("failed", "bad", "doubtful", "waiting", "good", "done", "kept");

    private static final int TO_CHECK = 3;

    /** The pictures beyond these would make the page too large to open. */
    private static final int MOST_PICTURES = 500;

    void write(Path path, Optional<SharedSettings> shared) {
        Map<BatchInput, String> oddities = summary.oddities();
        Function<BatchSummary.Row, String> state = row ->
                BatchSummary.verdict(row, oddities).map(Verdict::toString).orElse(Words.of(row.status()));
        List<BatchSummary.Row> rows = summary.rows().stream()
                .sorted(Comparator.comparingInt(row -> ORDER.indexOf(state.apply(row))))
                .toList();
        Html page = new Html(title).begin("p");
        rows.stream()
                .collect(Collectors.groupingBy(state, LinkedHashMap::new, Collectors.counting()))
                .forEach((word, count) -> page.text(count + " ").badge(word).text("\u2003"));
        page.end().list(summary.warnings()).add("p.small", "Limpid " + Report.version() + ": " + recipe);
        shared.ifPresent(settings -> page.begin("p.small")
                .text("The files share ")
                .link(SharedSettings.FILE, "their settings")
                .text(", so their intensities compare: " + settings.words())
                .end());
        int doubtful = (int) rows.stream()
                .filter(row -> ORDER.indexOf(state.apply(row)) < TO_CHECK)
                .count();
        for (int i = 0; i < rows.size(); i++) {
            if (i == 0 || i == doubtful) {
                page.add("h2", i < doubtful ? "To check" : doubtful > 0 ? "The others" : "All files")
                        .begin("div.cards");
            }
            BatchSummary.Row row = rows.get(i);
            card(page, row, state.apply(row), Optional.ofNullable(oddities.get(row.input())), i < MOST_PICTURES);
            if (i + 1 == doubtful || i + 1 == rows.size()) {
                page.end();
            }
        }
        if (!passedOver.isEmpty()) {
            page.add("h2", "Passed over")
                    .table(Stream.concat(
                                    Stream.of(List.of("Name", "Why")),
                                    passedOver.entrySet().stream()
                                            .map(entry -> List.of(entry.getKey(), entry.getValue())))
                            .toList());
        }
        OutputFiles.write(path, out -> out.write(page.bytes()));
    }

    private static void card(Html page, BatchSummary.Row row, String state, Optional<String> oddity, boolean pictured) {
        page.begin("div.card")
                .begin("h3")
                .badge(state)
                .text(" " + row.input().name())
                .end();
        row.thumbnail()
                .filter(file -> pictured)
                .flatMap(Thumbnail::read)
                .ifPresent(png -> page.figure(png, "Before and after, projected"));
        List<String> remarks = new ArrayList<>(row.error().isEmpty() ? List.of() : List.of(row.error()));
        oddity.ifPresent(remarks::add);
        List<String> reasons = row.channels().stream()
                .flatMap(channel -> channel.reasons().stream())
                .toList();
        // The warnings name their channel, and hold the reasons among others.
        List<String> warnings = row.record().map(BatchRecord::warnings).orElse(List.of());
        Map<Boolean, List<String>> grave = warnings.stream()
                .collect(Collectors.partitioningBy(warning -> reasons.stream().anyMatch(warning::endsWith)));
        remarks.addAll(grave.get(true));
        page.list(remarks);
        if (!grave.get(false).isEmpty()) {
            page.begin("details.small")
                    .add(
                            "summary",
                            grave.get(false).size() == 1
                                    ? "1 other warning"
                                    : grave.get(false).size() + " other warnings")
                    .list(grave.get(false))
                    .end();
        }
        page.begin("p.small");
        for (ChannelSummary channel : row.channels()) {
            page.text((row.channels().size() > 1
                            ? "Channel " + channel.channel() + " (" + channel.verdict() + "): "
                            : "")
                    + (channel.weight().isEmpty() ? "" : channel.prior() + " at weight " + channel.weight() + ", ")
                    + channel.iterations() + " iterations. ");
        }
        row.record()
                .ifPresent(done -> done.found()
                        .figures()
                        .forEach((name, value) -> page.text(name + " " + OpticalParameter.text(value, 4) + ". ")));
        row.outputs().stream()
                .filter(name -> ReportPage.isNamedAsPage(Path.of(name)))
                .forEach(name -> page.link(name, "Its report"));
        page.end().end();
    }
}
