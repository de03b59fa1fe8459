package org.limpid.internal.semiblind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.operator.Differences;
import org.limpid.testing.Dense;
import org.limpid.testing.Grids;
import org.limpid.testing.Serial;

class ConvexPriorTest {
    private static final double[] VOXEL = {1, 1, 2};
    private static final double T = 0.3;

    static Stream<Arguments> cases() {
        return Stream.of("11", "6x5", "4x3x3")
                .flatMap(size -> Stream.of(NormFunction.Kind.values()).map(kind -> Arguments.of(size, kind)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theClosedFormsAreTheProximalMaps(String size, NormFunction.Kind kind) {
        Grid v = Grids.random(Grids.shape(size), -1, 1, 1);
        NormFunction f = new NormFunction(kind, 0.7);
        Grid u = new Grid(v.shape());
        new ValuePrior(f, Serial.sweep(v.shape())).proximal(v, T, new Grid(v.shape()), u);
        Grids.assertClose(u, Dense.proximal(f, T, Dense.vector(v)).toArray(), 1e-5);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void fdpgStaysFeasibleAndReachesTheProximalPoint(String size, NormFunction.Kind kind) {
        Shape shape = Grids.shape(size);
        Grid v = Grids.random(shape, -1, 1, 2);
        RealMatrix d = Dense.differences(shape, VOXEL);
        boolean ball = kind != NormFunction.Kind.ABSOLUTE_SUM && kind != NormFunction.Kind.SQUARED_SUM;
        NormFunction f = new NormFunction(
                kind, ball ? 0.3 * Dense.size(new NormFunction(kind, 1), d.operate(Dense.vector(v))) : 0.7);
        Fdpg fdpg = new Fdpg(f, new Differences(shape, VOXEL), Serial.sweep(shape));
        Grid x = v.copy();
        fdpg.makeFeasible(x);
        for (int call = 0; call < 60; call++) {
            double measure = Dense.size(f, d.operate(Dense.vector(x)));
            assertThat(measure).isLessThan(ball ? 1.00001 * f.amount() : Double.MAX_VALUE);
            assertThat(fdpg.value(x)).isCloseTo(ball ? 0 : measure, within(1e-5 * measure));
            Grid u = new Grid(shape);
            fdpg.proximal(v, T, x, u);
            x = u;
        }
        RealMatrix identity = MatrixUtils.createRealIdentityMatrix((int) shape.count());
        Grids.assertClose(x, Dense.minimise(identity, Dense.vector(v), T, f, d).toArray(), 2e-3);
    }

    @Test
    void aBoundOnTheSlopeChangesOnlyWhatIsNearASteepEdge() {
        Grid x = Grids.of(Grids.shape("8"), 1, 0, 0, 0, 3, 3, 3, 2);
        SlopeLimiter.limit(x, new Differences(x.shape(), VOXEL), 1);
        assertThat(Grids.values(x)).containsExactly(1, 0, 0.5, 1, 2, 2.5, 3, 2);
    }
}
