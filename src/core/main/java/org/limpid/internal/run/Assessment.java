package org.limpid.internal.run;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.limpid.restore.Verdict;

/**
 * The verdict that follows from remarks, by their kinds.
 *
 * @param grounds the warnings that speak against the result, the gravest first
 */
public record Assessment(List<Remark> grounds) {
    public static Assessment of(List<Remark> remarks) {
        return new Assessment(remarks.stream()
                .filter(remark -> remark.isWarning() && remark.kind().verdict() != Verdict.GOOD)
                .distinct()
                .sorted(Comparator.comparing(remark -> remark.kind().verdict(), Comparator.reverseOrder()))
                .toList());
    }

    public Verdict verdict() {
        return grounds.isEmpty() ? Verdict.GOOD : grounds.get(0).kind().verdict();
    }

    /** Each names a likely cause and its remedy. */
    public List<String> reasons() {
        return Remark.texts(grounds, true);
    }

    /** One line for the log, where the reasons stand already as warnings. */
    public String summary() {
        String causes =
                grounds.stream().map(remark -> remark.kind().cause()).distinct().collect(Collectors.joining("; "));
        return "Verdict: " + verdict() + (causes.isEmpty() ? "" : " (" + causes + ")") + ".";
    }
}
