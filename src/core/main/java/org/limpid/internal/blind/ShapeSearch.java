package org.limpid.internal.blind;

import java.util.function.DoubleConsumer;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Camera;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.plan.PartSolver;
import org.limpid.internal.plan.Penalty;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.TaskProgress;
import org.limpid.internal.term.HypersurfacePrior;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.tune.TuningConstants;

/** Frees every sample of a PSF, by the paper's minimisation, at the weight that keeps its width. */
final class ShapeSearch {

    /** An estimate may reach this much further than its start. */
    private static final double ROOM = 1.25;

    /** A wrong shape pulls hard towards a point, so the weight that holds the width falls as the shape mends. */
    private static final int ROUNDS = 3;

    private static final int SETTLING_STEPS = 60;
    private static final double SMALL_STRETCH = 1.02;

    private final BlindSettings settings;
    private final Plan plan;
    private final PsfSupport support;
    private final TaskProgress pace;
    private final Workers workers;

    /** The plan has the hypersurface prior, at the weight that suits the PSF. */
    ShapeSearch(BlindSettings settings, Plan plan, PsfSupport support, TaskProgress pace, Workers workers) {
        this.settings = settings;
        this.plan = plan;
        this.support = support;
        this.pace = pace;
        this.workers = workers;
    }

    /** Returns the start if the counts hold nothing to go by. */
    Grid estimate(Observation counts, Grid psf) {
        Camera camera = plan.camera();
        Grid start = psf.centred(roomy(psf.shape()));
        // Least squares stand in for photon noise, with each pixel weighted by the least variance over its own.
        boolean photons = camera.is(NoiseModel.Trait.PHOTONS);
        double least = TuningConstants.FITTED.lift() * camera.signal() + camera.background() + camera.readVariance();
        // Under a weak prior the image would take on what is wrong with the PSF.
        double firmest =
                Math.max(plan.penalty().weight(), Penalty.automaticWeight(HypersurfacePrior.MODEL, camera, start));
        Plan firm = plan.withWeight(firmest * (photons ? least : 1));
        JointSolver solver = new JointSolver(
                settings,
                firm,
                counts,
                photons ? trust(counts, start, least) : null,
                start,
                support.framed(start.shape()),
                workers);
        DoubleConsumer progress = pace.next();
        for (int round = 0; round < ROUNDS; round++) {
            double weight = solver.balance(
                    settings.psfPenalty(1, start),
                    widening(solver.psf()),
                    round == 0 ? SETTLING_STEPS : SETTLING_STEPS / 5,
                    progress);
            if (!(weight > 0 && Double.isFinite(weight))) {
                break;
            }
            solver.minimise(settings.psfPenalty(weight, start), settings.rules(settings.roughIterations()), progress);
        }
        return solver.psf();
    }

    private Grid trust(Observation counts, Grid psf, double least) {
        PartSolver blur = new PartSolver(plan.withPsf(psf), counts, workers);
        Grid light = blur.fieldOfView(blur.start());
        return Grid.of(light.shape(), (x, y, z) -> least / (least + light.get(x, y, z)));
    }

    /** The direction in which a PSF changes as it grows wider. */
    private Grid widening(Grid psf) {
        Grid wider = framed(WidthSearch.stretched(psf, SMALL_STRETCH, SMALL_STRETCH), psf.shape());
        Grid narrower = framed(WidthSearch.stretched(psf, 1 / SMALL_STRETCH, 1 / SMALL_STRETCH), psf.shape());
        return Grid.of(psf.shape(), (x, y, z) -> wider.get(x, y, z) - narrower.get(x, y, z));
    }

    private Grid framed(Grid psf, Shape size) {
        Grid framed = support.confine(psf).centred(size);
        framed.rescale(1 / framed.sum(), 0);
        return framed;
    }

    private Shape roomy(Shape psf) {
        return support.allowed() == null ? PsfEstimation.enlarged(psf, ROOM) : psf;
    }
}
