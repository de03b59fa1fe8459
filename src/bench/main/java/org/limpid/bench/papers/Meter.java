package org.limpid.bench.papers;

import java.util.function.Predicate;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.LinearOperator;
import org.limpid.internal.term.Proximal;
import org.limpid.internal.term.SaddleForm;

/** Counts the work of a solver, from inside the parts that it is given. */
final class Meter {
    long products;
    long inner;

    LinearOperator counting(LinearOperator operator) {
        return new LinearOperator() {
            @Override
            public Shape domain() {
                return operator.domain();
            }

            @Override
            public Shape range() {
                return operator.range();
            }

            @Override
            public void apply(Grid x, Grid out) {
                products++;
                operator.apply(x, out);
            }

            @Override
            public void applyAdjoint(Grid y, Grid out) {
                products++;
                operator.applyAdjoint(y, out);
            }
        };
    }

    Proximal counting(Proximal proximal) {
        return new Proximal() {
            @Override
            public double value(Grid x) {
                return proximal.value(x);
            }

            @Override
            public Point approximate(Model model, Predicate<Point> isAccurate, Grid y, Grid direction) {
                Point point = proximal.approximate(model, isAccurate, y, direction);
                inner += point.steps();
                return point;
            }

            @Override
            public SaddleForm saddle() {
                return proximal.saddle();
            }
        };
    }
}
