package org.limpid.internal.tile;

import org.limpid.internal.deconvolve.DeconvolutionRun;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;

/** Deconvolves each tile by one plan. */
public record DeconvolvedTile(Plan plan, int threads) implements TileJob.Recipe {
    @Override
    public Result restore(Observation raw, Remarks remarks) {
        return DeconvolutionRun.restore(plan, raw, threads, remarks);
    }

    @Override
    public float ceiling() {
        return plan.saturation();
    }

    @Override
    public float darkness() {
        return (float) plan.camera().baseline();
    }
}
