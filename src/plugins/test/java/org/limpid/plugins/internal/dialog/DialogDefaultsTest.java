package org.limpid.plugins.internal.dialog;

import static org.assertj.core.api.Assertions.assertThat;

import ij.IJ;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.limpid.plugins.internal.option.MacroOptions;
import org.limpid.plugins.internal.option.Tool;

class DialogDefaultsTest {
    private static final Tool TOOL = Tool.named("deconvolve");

    @Test
    void aPsfThatWasOpenedLastIsNotTakenForTheImage() {
        assertThat(suggest("", "PSF 63x.tif", "cell.tif", "PSF 63x.tif"))
                .containsEntry("image", "cell.tif")
                .containsEntry("psf", "PSF 63x.tif")
                .containsEntry("mask", "");
    }

    @Test
    void aStackOfBeadsIsAnImageLikeAnyOther() {
        assertThat(suggest("", "beads.tif", "cells", "cells-psf", "beads.tif"))
                .containsEntry("image", "beads.tif")
                .containsEntry("psf", "cells-psf");
    }

    @Test
    void noImageIsTakenForThePsfWithoutAReason() {
        assertThat(suggest("", "b.tif", "a.tif", "b.tif"))
                .containsEntry("image", "b.tif")
                .containsEntry("psf", "");
    }

    @Test
    void theLastChoicesReturnButNotTheReport() {
        assertThat(suggest("psf=a.tif prior=tv report=r.json", "b.tif", "a.tif", "b.tif"))
                .containsEntry("psf", "a.tif")
                .containsEntry("prior", "tv")
                .containsEntry("report", "");
    }

    @Test
    void anotherImageBringsItsOwnPsfAndTheSameKeepsTheLast() {
        String[] titles = {"cells-psf", "cells", "cells-psf-1", "cells-1", "mine"};
        assertThat(suggest("image=cells psf=cells-psf", "cells-1", titles)).containsEntry("psf", "cells-psf-1");
        assertThat(suggest("image=cells psf=mine", "cells", titles)).containsEntry("psf", "mine");
    }

    @Test
    void aResultIsComparedWithItsOwnTruthAndOriginal() {
        String[] titles = {"a-truth.tif", "a.ome.tif", "b-truth", "b", "a-restored"};
        Tool compare = Tool.named("compare");
        assertThat(suggest(compare, "image=b reference=b-truth", "a-restored", titles))
                .containsEntry("reference", "a-truth.tif")
                .containsEntry("original", "a.ome.tif");
        assertThat(suggest(compare, "", "b", titles)).containsEntry("original", "");
    }

    @Test
    void aPsfIsComputedForTheActiveImageUnlessThatIsOne() {
        Tool psf = Tool.named("psf");
        assertThat(suggest(psf, "", "a.tif", "a.tif", "b.tif")).containsEntry("like", "a.tif");
        assertThat(suggest(psf, "", "scalar-psf", "scalar-psf")).containsEntry("like", "");
    }

    private static Map<String, String> suggest(String last, String active, String... titles) {
        return suggest(TOOL, last, active, titles);
    }

    private static Map<String, String> suggest(Tool tool, String last, String active, String... titles) {
        return DialogDefaults.of(
                        tool,
                        MacroOptions.parse(last, tool.options()),
                        List.of(titles),
                        IJ.createImage(active, 1, 1, 1, 8))
                .entrySet()
                .stream()
                .collect(Collectors.toMap(entry -> entry.getKey().key(), Map.Entry::getValue));
    }
}
