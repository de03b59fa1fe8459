package org.limpid.bench.papers;

import java.util.List;
import java.util.Optional;
import org.limpid.internal.grid.Grid;

/**
 * What happened in a run.
 *
 * @param marks the state at the start and after each iteration
 */
record Course(String name, List<Mark> marks, Grid result) {
    /**
     * The state after an iteration, with the work done until then.
     *
     * @param error relative to the truth
     * @param products with the operator or its adjoint
     * @param inner steps towards proximal points
     */
    record Mark(int iteration, double seconds, double objective, double error, long products, long inner) {}

    /** The least objective of any of the courses. */
    static double least(List<Course> courses) {
        return courses.stream()
                .flatMap(course -> course.marks.stream())
                .mapToDouble(Mark::objective)
                .min()
                .orElseThrow();
    }

    /** The state after an iteration, or at the end if the run was shorter. */
    Mark at(int iteration) {
        return marks.get(Math.min(iteration, marks.size() - 1));
    }

    Mark last() {
        return at(Integer.MAX_VALUE);
    }

    /** The share of the way from the start down to {@code least} that is left at a mark. */
    double gap(Mark mark, double least) {
        return (mark.objective - least) / (marks.get(0).objective - least);
    }

    /** The first state with at most that share left. */
    Optional<Mark> reaching(double gap, double least) {
        return marks.stream().filter(mark -> gap(mark, least) <= gap).findFirst();
    }

    /** Two cells of a table: the iterations and the seconds until that state. */
    String effort(double gap, double least) {
        return reaching(gap, least)
                .map(mark -> mark.iteration + " | " + Page.fixed(mark.seconds, 2))
                .orElse(">" + last().iteration + " | >" + Page.fixed(last().seconds, 2));
    }

    /** Two more: the products and the inner steps of an average iteration, until the run has all but ended. */
    String cost() {
        Mark last = reaching(1e-4, least(List.of(this)))
                .filter(mark -> mark.iteration > 0)
                .orElse(last());
        return Page.fixed((double) (last.products - marks.get(0).products) / last.iteration, 2) + " | "
                + Page.fixed((double) last.inner / last.iteration, 1);
    }
}
