package org.limpid.cli;

import ij.IJ;
import ij.ImageJ;
import ij.Menus;
import ij.plugin.frame.Recorder;
import java.awt.AWTException;
import java.awt.Dimension;
import java.awt.Robot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Starts real ImageJ, measures each of Limpid's dialogs, and takes the menu's own sample through the commands. */
final class MenuTour {
    private static final List<String> WITH_PSF = List.of("Deconvolve", "Blind Deconvolve", "Semi-blind Deconvolve");

    private MenuTour() {}

    /** Takes the files for the recorded macro and for a compressed image, and a macro to run at the end. */
    public static void main(String[] args) {
        try {
            ImageJ.main(new String[] {"-port0"});
            measure();
            Recorder recorder = new Recorder();
            tour(args[1]);
            Files.writeString(Path.of(args[0]), recorder.getText());
            IJ.runMacroFile(args[2]);
            Runtime.getRuntime().halt(0);
        } catch (IOException | InterruptedException | RuntimeException e) {
            e.printStackTrace();
            Runtime.getRuntime().halt(1);
        }
    }

    /** With no image open there is no PSF, so that the optics show and each dialog is at its largest. */
    private static void measure() throws InterruptedException {
        for (Object command : Menus.getCommands().keySet()) {
            if (command instanceof String label && label.startsWith("Limpid ")) {
                IJ.doCommand(label);
                Screen dialog = Screen.of(label);
                if (dialog.explained().contains("advanced")) {
                    dialog.click("advanced");
                }
                Dimension size = dialog.size();
                System.out.println(label + " takes " + size.width + "x" + size.height);
                dialog.close();
                awaitEnd(label);
            }
        }
    }

    /** All that is not set here is as the dialogs suggest it. */
    private static void tour(String compressed) throws InterruptedException {
        finish(open("Simulate").set("phantom", "spots"));
        finish(open("PSF from Beads", "spots"));
        finish(open("Simulate").set("phantom", "cells").set("size", "64x64"));
        for (String command : WITH_PSF) {
            finish(open(command, "cells"));
        }
        finish(open("Compare", "cells-restored"));
        finish(open("Denoise", "cells")
                .set("smoothing", "3")
                .click("advanced")
                .tab("Model")
                .type("frame", "dct+wavelet"));
        finish(open("Inpaint", "cells"));
        finish(open("Compress", "cells").set("output", compressed));
        finish(open("Decompress").set("input", compressed));

        refused(open("Deconvolve", "cells").set("psf", "(compute it from the optics)"))
                .close();
        awaitEnd("Limpid Deconvolve");
        finish(refused(open("Generate PSF", "cells"))
                .set("na", "1.2")
                .set("wavelength", "520")
                .set("immersion", "water"));
    }

    /** The sample records no optics. A dialog that says so stays open for them. */
    private static Screen refused(Screen dialog) throws InterruptedException {
        dialog.showing("na").click("OK").says("To compute the PSF, fill in");
        System.out.println("Still open: " + dialog.explained());
        return dialog;
    }

    private static Screen open(String command, String active) throws InterruptedException {
        settle();
        IJ.selectWindow(active);
        return open(command);
    }

    private static Screen open(String command) throws InterruptedException {
        settle();
        IJ.doCommand("Limpid " + command);
        return Screen.of("Limpid " + command);
    }

    /** A window that is activated late would change the active image. */
    private static void settle() {
        try {
            new Robot().waitForIdle();
        } catch (AWTException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void finish(Screen dialog) throws InterruptedException {
        dialog.click("OK");
        awaitEnd(dialog.dialog().getTitle());
    }

    /** ImageJ names a command's thread after it. */
    private static void awaitEnd(String label) throws InterruptedException {
        Screen.await(
                label + " to end",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().equals(label)));
    }
}
