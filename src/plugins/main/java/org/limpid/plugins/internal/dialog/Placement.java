package org.limpid.plugins.internal.dialog;

import ij.IJ;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.Optional;

/** Where a dialog goes on the screen. */
final class Placement {
    private Placement() {}

    /** Just below ImageJ's own window and beside the image's, which it would hide; then shifted down and to the right. */
    static void beside(Window dialog, Optional<Window> image, int shift) {
        dialog.setLocationRelativeTo(null);
        Rectangle screen = dialog.getGraphicsConfiguration().getBounds();
        Rectangle main = IJ.getInstance().getBounds();
        int top = main.y - screen.y < screen.height / 4 ? main.y + main.height : screen.y;
        int left = image.map(Window::getBounds)
                .map(own -> own.getCenterX() < screen.getCenterX() ? own.x + own.width : own.x - dialog.getWidth())
                .orElse(dialog.getX());
        dialog.setLocation(left + shift, Math.max(screen.y, top) + Grids.GAP + shift);
        fit(dialog);
    }

    /** Gives the dialog the size that it needs, and moves it back if that takes it over the screen's edge. */
    static void fit(Window dialog) {
        // A text that wraps knows its height only once it has a width.
        dialog.pack();
        dialog.pack();
        Rectangle screen = dialog.getGraphicsConfiguration().getBounds();
        dialog.setLocation(
                Math.max(screen.x, Math.min(dialog.getX(), screen.x + screen.width - dialog.getWidth())),
                Math.max(screen.y, Math.min(dialog.getY(), screen.y + screen.height - dialog.getHeight())));
    }
}
