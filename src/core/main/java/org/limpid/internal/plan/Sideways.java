package org.limpid.internal.plan;

import java.util.Optional;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.term.PriorModel;

/** Swaps x and y. All arithmetic runs along rows, so an image that is a few pixels wide is solved lying on its side. */
public final class Sideways {
    /** A shorter row costs more to start than to work through. */
    private static final int SHORTEST_ROW = 16;

    private static final int LEAST_ASPECT = 16;

    private Sideways() {}

    /** The plan for the image on its side, if that is faster. A user's prior may treat x and y differently. */
    public static Optional<Plan> of(Plan plan, Shape image) {
        if (image.nx() >= SHORTEST_ROW
                || image.ny() < LEAST_ASPECT * image.nx()
                || plan.penalty().prior().is(PriorModel.Trait.UNKNOWN_SCALING)) {
            return Optional.empty();
        }
        Plan.Numerics numerics = plan.numerics();
        Voxel voxel = numerics.voxel();
        Plan.Numerics swapped = numerics.on(numerics.boundary(), new Voxel(voxel.y(), voxel.x(), voxel.z()));
        return plan.instrument()
                .transposed()
                .map(instrument -> new Plan(instrument, plan.camera(), plan.penalty(), plan.saturation(), swapped));
    }

    public static Observation of(Observation upright) {
        Region place = upright.place();
        Grid sensitivity = upright.sensitivity();
        return new Observation(
                upright.pixels().transposed(),
                new Region(place.y(), place.x(), place.z(), place.size().transposed()),
                upright.whole().transposed(),
                sensitivity == null ? null : sensitivity.transposed());
    }
}
