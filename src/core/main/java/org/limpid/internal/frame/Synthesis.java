package org.limpid.internal.frame;

import java.util.List;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.LinearOperator;

/**
 * A linear map A from coefficients to a grid, with its exact adjoint. Both leave their input unchanged and overwrite the
 * whole of their output. One thread at a time may use an instance.
 */
public interface Synthesis {
    List<Shape> bands();

    Shape range();

    void apply(Bands z, Grid out);

    void applyAdjoint(Grid x, Bands out);

    /** An operator, whose unknowns are one band. */
    static Synthesis of(LinearOperator operator) {
        return new Synthesis() {
            @Override
            public List<Shape> bands() {
                return List.of(operator.domain());
            }

            @Override
            public Shape range() {
                return operator.range();
            }

            @Override
            public void apply(Bands z, Grid out) {
                operator.apply(z.band(0), out);
            }

            @Override
            public void applyAdjoint(Grid x, Bands out) {
                operator.applyAdjoint(x, out.band(0));
            }
        };
    }

    /** The map K A, for an operator K on this one's range. */
    default Synthesis then(LinearOperator operator) {
        Grid between = new Grid(range());
        return new Synthesis() {
            @Override
            public List<Shape> bands() {
                return Synthesis.this.bands();
            }

            @Override
            public Shape range() {
                return operator.range();
            }

            @Override
            public void apply(Bands z, Grid out) {
                Synthesis.this.apply(z, between);
                operator.apply(between, out);
            }

            @Override
            public void applyAdjoint(Grid x, Bands out) {
                operator.applyAdjoint(x, between);
                Synthesis.this.applyAdjoint(between, out);
            }
        };
    }
}
