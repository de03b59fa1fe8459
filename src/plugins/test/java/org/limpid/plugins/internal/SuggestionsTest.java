package org.limpid.plugins.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ij.IJ;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SuggestionsTest {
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

    private static Map<String, String> suggest(String last, String active, String... titles) {
        return Suggestions.of(
                        TOOL,
                        MacroOptions.parse(last, TOOL.options()),
                        List.of(titles),
                        IJ.createImage(active, 1, 1, 1, 8))
                .entrySet()
                .stream()
                .collect(Collectors.toMap(entry -> entry.getKey().key(), Map.Entry::getValue));
    }
}
