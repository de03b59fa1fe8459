package org.limpid.internal.semiblind;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Constraint;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.SemiBlindDeconvolution;

/**
 * What the user asked of a {@link SemiBlindDeconvolution}. What is empty is automatic, but for the bound.
 *
 * @param image the settings for the image's side
 */
public record SemiBlindSettings(
        Settings image,
        Structures.Source structure,
        OptionalDouble noiseSigma,
        OptionalDouble psfSigma,
        Optional<Bound> bound,
        Optional<Boolean> backtracking,
        boolean usesSpa) {
    private static final Set<Prior> PRIORS_OF_SPA =
            Set.of(Prior.AUTO, Prior.NONE, Prior.L1, Prior.TIKHONOV0, Prior.TIKHONOV1, Prior.TV_ANISO);

    /** The constraint that a norm is at most delta. */
    public record Bound(Constraint norm, double delta) {}

    public SemiBlindSettings {
        usesSpa = usesSpa || bound.isPresent() || image.weight().isPresent();
        if (usesSpa && bound.isEmpty() && !PRIORS_OF_SPA.contains(image.prior())) {
            throw new BadInputException("solver spa, which a given weight selects, cannot use prior " + image.prior()
                    + ". Choose prior tv-aniso, l1, tikhonov0, tikhonov1 or none, or leave weight and solver at auto.");
        }
    }

    /** Warns of each setting that was given and that this kind of run does not use. */
    void warnOfIdle(Remarks remarks) {
        Map<String, Boolean> given = new LinkedHashMap<>();
        if (!usesSpa) {
            given.put("noise-sigma", noiseSigma.isPresent());
            given.put("steplength", backtracking.isPresent());
            warn(given, "it belongs to solver spa. Choose that solver, or give a weight.", remarks);
            return;
        }
        given.put("noise " + image.noise(), image.noise() != Noise.AUTO && image.noise() != Noise.GAUSSIAN);
        given.put("read-noise", image.readNoise().isPresent());
        given.put("cauchy-scale", image.cauchyScale().isPresent());
        warn(given, "solver spa fits by least squares, with noise-sigma.", remarks);
        given.put("beta", image.beta().isPresent());
        warn(given, "no prior of solver spa uses it.", remarks);
        given.put(
                "The choice of solver, metric or steplength for deconvolve",
                !image.method().isUsual());
        warn(given, "solver spa restores the image.", remarks);
        given.put("prior", bound.isPresent() && image.prior() != Prior.AUTO && image.prior() != Prior.NONE);
        given.put("weight", bound.isPresent() && image.weight().isPresent());
        warn(given, "the constraint takes the place of the prior.", remarks);
        given.put(
                "weight",
                bound.isEmpty() && image.prior() == Prior.NONE && image.weight().orElse(0) > 0);
        warn(given, "there is no prior.", remarks);
        given.put("smoothing", image.smoothing() != 1 && !searchesForWeight());
        warn(given, "it scales only an automatic weight.", remarks);
    }

    /** Whether SPA's prior needs a weight that was not given. */
    boolean searchesForWeight() {
        return bound.isEmpty() && image.weight().isEmpty() && image.prior() != Prior.NONE;
    }

    /** Empties the map. */
    private static void warn(Map<String, Boolean> given, String reason, Remarks remarks) {
        given.forEach((name, isGiven) -> {
            if (isGiven) {
                remarks.warn(name + " has no effect, as " + reason);
            }
        });
        given.clear();
    }
}
