package org.limpid.plugins.internal.page;

import java.awt.image.BufferedImage;
import java.util.List;

/** A picture with numbered places. */
public record MarkedPicture(BufferedImage picture, List<Html.Mark> marks, String caption) {}
