package org.limpid.plugins.internal.dialog;

import ij.ImageListener;
import ij.ImagePlus;
import java.awt.EventQueue;

/** Runs an action on the event thread whenever an image is opened or closed, or its title, axes or calibration may have changed. */
record ImageWatch(Runnable action) implements ImageListener {
    @Override
    public void imageOpened(ImagePlus image) {
        EventQueue.invokeLater(action);
    }

    @Override
    public void imageClosed(ImagePlus image) {
        EventQueue.invokeLater(action);
    }

    @Override
    public void imageUpdated(ImagePlus image) {
        EventQueue.invokeLater(action);
    }
}
