package org.limpid.internal.semiblind;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.term.L1Prior;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.Tikhonov0Prior;
import org.limpid.internal.term.Tikhonov1Prior;
import org.limpid.internal.term.TotalVariation;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Constraint;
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
    private static final Set<PriorModel> PRIORS_OF_SPA = Set.of(
            PriorModel.NONE, L1Prior.MODEL, Tikhonov0Prior.MODEL, Tikhonov1Prior.MODEL, TotalVariation.ANISOTROPIC);

    /** The constraint that a norm is at most delta. */
    public record Bound(Constraint norm, double delta) {}

    public SemiBlindSettings {
        usesSpa = usesSpa || bound.isPresent() || image.weight().isPresent();
        if (usesSpa && bound.isEmpty() && !image.prior().stream().allMatch(PRIORS_OF_SPA::contains)) {
            throw new BadInputException("solver spa, which a given weight selects, cannot use prior "
                    + image.prior().orElseThrow()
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
        image.noise().ifPresent(noise -> given.put("noise " + noise, !noise.is(NoiseModel.Trait.LEAST_SQUARES)));
        given.put("read-noise", image.readNoise().isPresent());
        given.put("cauchy-scale", image.cauchyScale().isPresent());
        warn(given, "solver spa fits by least squares, with noise-sigma.", remarks);
        given.put("beta", image.beta().isPresent());
        warn(given, "no prior of solver spa uses it.", remarks);
        given.put(
                "The choice of solver, metric or steplength for deconvolve",
                !image.method().isUsual());
        warn(given, "solver spa restores the image.", remarks);
        given.put(
                "prior",
                bound.isPresent() && !image.prior().orElse(PriorModel.NONE).isNone());
        given.put("weight", bound.isPresent() && image.weight().isPresent());
        warn(given, "the constraint takes the place of the prior.", remarks);
        given.put(
                "weight",
                bound.isEmpty() && priorOfSpa().isNone() && image.weight().orElse(0) > 0);
        warn(given, "there is no prior.", remarks);
        given.put("smoothing", image.smoothing() != 1 && !searchesForWeight());
        warn(given, "it scales only an automatic weight.", remarks);
    }

    /** Whether SPA's prior needs a weight that was not given. */
    boolean searchesForWeight() {
        return bound.isEmpty() && image.weight().isEmpty() && !priorOfSpa().isNone();
    }

    PriorModel priorOfSpa() {
        return image.prior().orElse(TotalVariation.ANISOTROPIC);
    }

    /** Empties the map. */
    private static void warn(Map<String, Boolean> given, String reason, Remarks remarks) {
        given.forEach((name, isGiven) -> {
            if (isGiven) {
                remarks.warn(Remark.Kind.IDLE_SETTING, name + " has no effect, as " + reason);
            }
        });
        given.clear();
    }
}
