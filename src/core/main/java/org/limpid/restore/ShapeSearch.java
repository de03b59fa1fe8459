package org.limpid.restore;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.optics.Framing;
import org.limpid.internal.optics.Outliers;

/**
 * Frees every sample of a PSF, by the paper's minimisation. So many numbers would fit the noise of the very pixels that
 * judge them, so each half of the image gives an estimate, and the other half judges it.
 */
final class ShapeSearch {

    /** The halves are cut from a region of at most this many pixels, which is plenty for any PSF. */
    private static final Shape LARGEST_PLANE = new Shape(384, 256, 1);

    private static final Shape LARGEST_STACK = new Shape(128, 80, 32);

    /** An estimate may reach this much further than its start. */
    private static final double ROOM = 1.25;

    /** Under photon noise, this share of the signal is added to each variance, so that dark pixels do not decide. */
    private static final double LIFT = 0.3;

    private static final int SETTLING_STEPS = 100;
    private static final double SMALL_STRETCH = 1.02;

    /** With less of a lead in the first half, in standard errors, the second is not tried. */
    private static final double PROMISING = 1;

    private final BlindSettings settings;
    private final Planner planner;
    private final Plan plan;
    private final PsfSupport support;
    private final Pace pace;
    private final Workers workers;

    /** The mean of the two estimates, and their joint lead in standard errors. */
    record Found(Grid psf, double lead) {}

    /** The plan has the hypersurface prior, at the weight that suits the PSF. */
    ShapeSearch(BlindSettings settings, Planner planner, Plan plan, PsfSupport support, Pace pace, Workers workers) {
        this.settings = settings;
        this.planner = planner;
        // The edges of a half are not the image's.
        this.plan = new Plan(settings.forTrials(Boundary.UNKNOWN), plan.camera(), plan.penalty(), plan.saturation());
        this.support = support;
        this.pace = pace;
        this.workers = workers;
    }

    /** Empty if nothing promises to do better than the PSF. */
    Optional<Found> find(Grid psf) {
        Grid start = Framing.resized(psf, roomy(psf.shape()));
        List<Grid> halves = halves();
        Grid mean = new Grid(start.shape());
        double leads = 0;
        for (int i = 0; i < halves.size(); i++) {
            Planner other = new Planner(plan.settings(), List.of(halves.get(1 - i)), start, planner.remarks());
            PsfJury jury = new PsfJury(other, plan, start.shape(), pace, workers);
            if (!jury.hasEnoughPixels(start)) {
                return Optional.empty();
            }
            Grid estimate = estimate(halves.get(i).copy(), start);
            if (estimate == start || PsfSupport.hasCollapsed(estimate, start)) {
                return Optional.empty();
            }
            PsfJury.Entry rival = jury.enter(start, null);
            double lead = jury.lead(jury.enter(estimate, rival), rival, PROMISING);
            leads += lead;
            if (!(leads >= PROMISING)) {
                return Optional.empty();
            }
            IntStream.range(0, mean.shape().rows())
                    .forEach(r -> Rows.combine(mean.row(r), mean.row(r), 0.5f, estimate.row(r)));
        }
        return halves.isEmpty()
                ? Optional.empty()
                : Optional.of(new Found(support.confine(mean), leads / Math.sqrt(2)));
    }

    /** Takes over raw pixels. Returns the start itself if they hold nothing to go by. */
    private Grid estimate(Grid counts, Grid start) {
        Camera camera = plan.camera();
        Counts.convert(counts, camera, new Remarks(done -> {}));
        Outliers.dropHot(counts, camera.background(), camera.signal());
        // Least squares stand in for photon noise, with each pixel weighted by the least variance over its own.
        boolean photons = camera.noise() != Noise.GAUSSIAN;
        double least = LIFT * camera.signal() + camera.background() + Math.pow(camera.readNoise() / camera.gain(), 2);
        // Under a weak prior the image would take on what is wrong with the PSF.
        double firmest = Math.max(plan.penalty().weight(), Penalty.automaticWeight(Prior.HYPERSURFACE, camera, start));
        Plan firm = plan.withWeight(firmest * (photons ? least : 1));
        JointSolver solver = new JointSolver(
                settings,
                firm,
                counts,
                photons ? trust(counts, start, least) : null,
                start,
                support.framed(start.shape()),
                workers);
        double weight = solver.balance(settings.psfPenalty(1, start), widening(start), SETTLING_STEPS, pace.next());
        if (!(weight > 0 && Double.isFinite(weight))) {
            return start;
        }
        solver.minimise(settings.psfPenalty(weight, start), settings.rules(settings.roughIterations()), pace.next());
        return solver.psf();
    }

    private Grid trust(Grid counts, Grid psf, double least) {
        PartSolver blur = new PartSolver(counts.shape(), psf, Boundary.UNKNOWN, workers);
        Grid light = blur.fieldOfView(blur.start(plan, counts));
        return Grid.of(light.shape(), (x, y, z) -> least / (least + light.get(x, y, z)));
    }

    /** The direction in which a PSF changes as it grows wider. */
    private Grid widening(Grid psf) {
        Grid wider = framed(WidthSearch.stretched(psf, SMALL_STRETCH, SMALL_STRETCH), psf.shape());
        Grid narrower = framed(WidthSearch.stretched(psf, 1 / SMALL_STRETCH, 1 / SMALL_STRETCH), psf.shape());
        return Grid.of(psf.shape(), (x, y, z) -> wider.get(x, y, z) - narrower.get(x, y, z));
    }

    private Grid framed(Grid psf, Shape size) {
        Grid framed = Framing.resized(support.confine(psf), size);
        framed.rescale(1 / framed.sum(), 0);
        return framed;
    }

    private Shape roomy(Shape psf) {
        return support.allowed() == null ? PsfEstimation.enlarged(psf, ROOM) : psf;
    }

    /** The region with the most structure, cut across its longer side; none if a half has no pixel that counts. */
    private List<Grid> halves() {
        Shape whole = planner.frames().get(0).shape();
        Shape most = whole.nz() > 1 ? LARGEST_STACK : LARGEST_PLANE;
        Shape size = Shape.of(IntStream.range(0, Shape.AXES)
                .map(axis -> Math.min(whole.size(axis), most.size(axis)))
                .toArray());
        Grid region = Crops.choose(planner.frames(), size, 1).get(0);
        int axis = size.nx() >= size.ny() ? 0 : 1;
        if (size.size(axis) < 2) {
            return List.of();
        }
        int[] sizes = {size.nx(), size.ny(), size.nz()};
        int[] corner = new int[Shape.AXES];
        sizes[axis] /= 2;
        corner[axis] = sizes[axis];
        List<Grid> halves =
                List.of(region.crop(new int[Shape.AXES], Shape.of(sizes)), region.crop(corner, Shape.of(sizes)));
        return halves.stream().allMatch(half -> half.max() > half.min()) ? halves : List.of();
    }
}
