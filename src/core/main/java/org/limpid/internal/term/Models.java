package org.limpid.internal.term;

import java.util.Arrays;
import java.util.Optional;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;

/** Registers each prior and noise model under its public name. What is automatic has none yet. */
public final class Models {
    private Models() {}

    public static Optional<PriorModel> of(Prior prior) {
        return Optional.ofNullable(
                switch (prior) {
                    case AUTO -> null;
                    case NONE -> PriorModel.NONE;
                    case TV -> TotalVariation.ISOTROPIC;
                    case TV_ANISO -> TotalVariation.ANISOTROPIC;
                    case HYPERSURFACE -> HypersurfacePrior.MODEL;
                    case CURVATURE -> CurvaturePrior.MODEL;
                    case ADAPTIVE -> AdaptivePrior.MODEL;
                    case ADAPTIVE_3D -> AdaptivePrior.SPATIAL;
                    case LEARNED -> AdaptivePrior.LEARNED;
                    case WAVELET -> AdaptivePrior.WAVELET;
                    case TIKHONOV0 -> Tikhonov0Prior.MODEL;
                    case TIKHONOV1 -> Tikhonov1Prior.MODEL;
                    case L1 -> L1Prior.MODEL;
                });
    }

    public static Optional<NoiseModel> of(Noise noise) {
        return Optional.ofNullable(
                switch (noise) {
                    case AUTO -> null;
                    case GAUSSIAN -> GaussianTerm.MODEL;
                    case POISSON -> PoissonTerm.MODEL;
                    case MIXED -> MixedTerm.MODEL;
                    case CAUCHY -> CauchyTerm.MODEL;
                });
    }

    /** The public name of a model; AUTO for a user's own. */
    public static Prior nameOf(PriorModel model) {
        return Arrays.stream(Prior.values())
                .filter(prior -> of(prior).equals(Optional.of(model)))
                .findFirst()
                .orElse(Prior.AUTO);
    }
}
