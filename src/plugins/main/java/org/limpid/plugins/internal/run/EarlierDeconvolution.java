package org.limpid.plugins.internal.run;

import org.limpid.internal.run.Remark;
import org.limpid.internal.run.Remarks;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.RecordedOptics;

/** What an image's metadata say of a deconvolution that it has had, which its pixels do not always show. */
final class EarlierDeconvolution {
    private EarlierDeconvolution() {}

    static void warn(Hyperstack image, Remarks remarks) {
        new RecordedOptics(image, 0)
                .deconvolvedBy()
                .ifPresent(program -> remarks.warn(
                        Remark.Kind.PROCESSED,
                        "By its metadata, the image has been deconvolved before, with " + program
                                + ". To do that again erodes its structures. Restore the raw image."));
    }
}
