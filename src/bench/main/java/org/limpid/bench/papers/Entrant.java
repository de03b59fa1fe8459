package org.limpid.bench.papers;

import java.util.List;
import java.util.function.Function;
import org.limpid.internal.solver.Aem;
import org.limpid.internal.solver.Algorithm;
import org.limpid.internal.solver.Pam;
import org.limpid.internal.solver.Pkm;
import org.limpid.internal.solver.Spiral;
import org.limpid.internal.solver.Vmfb;
import org.limpid.internal.solver.Vmilan;
import org.limpid.internal.solver.metric.IdentityMetric;
import org.limpid.internal.solver.metric.MajorantMetric;
import org.limpid.internal.solver.metric.SplitGradientMetric;
import org.limpid.internal.solver.metric.VariableMetric;
import org.limpid.internal.solver.step.BarzilaiBorwein;
import org.limpid.internal.solver.step.FixedStep;
import org.limpid.internal.solver.step.Ritz;
import org.limpid.internal.term.NonNegativity;

/** A solver with the parameters of an experiment. Step lengths that are given as numbers are absolute, as in the papers. */
record Entrant(String name, Function<Problem.Parts, Algorithm> solver) {
    static final Entrant SPIRAL =
            new Entrant("SPIRAL", p -> new Spiral(p.f0(), p.f1(), new IdentityMetric(p.f0()), p.start(), p.sweep()));

    static final Entrant AEM = new Entrant(
            "AEM",
            p -> new Aem(
                    p.f0(),
                    new NonNegativity(p.sweep()),
                    p.f1().saddle(),
                    new IdentityMetric(p.f0()),
                    p.start(),
                    p.sweep()));

    /** As Limpid runs it. */
    static final Entrant GROWING_PKM = new Entrant(
            "PKM, growing step",
            p -> new Pkm(p.f0(), p.f1(), new IdentityMetric(p.f0()), Pkm.Steps.DEFAULT, p.start(), p.sweep()));

    /** The field of Bonettini et al. */
    static final List<Entrant> VARIABLE_METRIC = List.of(
            vmilan("I", p -> new IdentityMetric(p.f0())),
            vmilan("SG", p -> new SplitGradientMetric(p.f0(), p.sweep())),
            vmilan("MM", p -> new MajorantMetric(p.f0(), p.sweep())),
            new Entrant("VMFB", p -> new Vmfb(p.f0(), p.f1(), p.start(), p.sweep())));

    /** As in the paper's box, with a step that never grows. */
    static Entrant pkm(double firstStep) {
        return new Entrant(
                "PKM",
                p -> new Pkm(
                        p.f0(),
                        p.f1(),
                        IdentityMetric.unscaled(),
                        Pkm.Steps.published(firstStep),
                        p.start(),
                        p.sweep()));
    }

    static Entrant pam(double step) {
        return new Entrant(
                "PAM",
                p -> new Pam(p.f0(), p.f1(), IdentityMetric.unscaled(), new FixedStep(step), p.start(), p.sweep()));
    }

    static Entrant pam(String rule, BarzilaiBorwein.Choice choice) {
        return new Entrant(
                "PAM, " + rule,
                p -> new Pam(
                        p.f0(),
                        p.f1(),
                        new IdentityMetric(p.f0()),
                        new BarzilaiBorwein(choice, p.sweep()),
                        p.start(),
                        p.sweep()));
    }

    private static Entrant vmilan(String label, Function<Problem.Parts, VariableMetric> metric) {
        return new Entrant(
                "VMILAn, " + label,
                p -> new Vmilan(p.f0(), p.f1(), metric.apply(p), new Ritz(p.sweep()), p.start(), p.sweep()));
    }
}
