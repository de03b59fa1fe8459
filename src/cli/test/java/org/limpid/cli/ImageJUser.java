package org.limpid.cli;

import ij.IJ;
import ij.ImageJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.plugin.frame.Recorder;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Starts real ImageJ, which knows Limpid only from its plugins folder, and acts out one scene in it. */
final class ImageJUser {
    private static final String DECONVOLVE = "Limpid Deconvolve";

    private ImageJUser() {}

    /** Takes the scene, an image, a PSF, and the files for the result and the recorded macro. */
    public static void main(String[] args) {
        try {
            ImageJ.main(new String[] {"-port0"});
            Recorder recorder = new Recorder();
            if (args[0].equals("recover")) {
                recover(recorder, args);
                IJ.doCommand("Limpid Decompress");
                System.out.println("Unasked: " + Screen.of("Limpid Decompress").explained());
                Runtime.getRuntime().halt(0);
            }
            if (args[0].equals("batch")) {
                batch(recorder, args);
                Runtime.getRuntime().halt(0);
            }
            ImagePlus image = IJ.openImage(args[1]);
            image.setTitle("\u00e9t\u00e9 [1] a.tif");
            image.show();
            ImagePlus psf = IJ.openImage(args[2]);
            psf.setTitle("PSF [63\u00d7] b.tif");
            psf.show();
            switch (args[0]) {
                case "record" -> fillIn(recorder, psf.getTitle(), args[3], Path.of(args[4]));
                case "preview" -> preview(image);
                case "channels" -> channels(recorder, psf, args);
                default -> escape(image);
            }
            Runtime.getRuntime().halt(0);
        } catch (IOException | InterruptedException | RuntimeException e) {
            e.printStackTrace();
            Runtime.getRuntime().halt(1);
        }
    }

    private static void fillIn(Recorder recorder, String psf, String result, Path macro)
            throws IOException, InterruptedException {
        IJ.doCommand(DECONVOLVE);
        Screen dialog = Screen.of(DECONVOLVE);
        System.out.println("On show: " + dialog.explained());
        System.out.println("Without a PSF: "
                + dialog.set("psf", "(compute it from the optics)")
                        .showing("na")
                        .explained());
        dialog.set("psf", psf).click("Help");
        Screen.of(DECONVOLVE + " Help").close();
        dialog.click("advanced")
                .tab("Model")
                .set("weight", "heavy")
                .click("OK")
                .says("\u201cWeight\u201d must be auto or a number");
        dialog.set("prior", "tv").set("weight", "0,05").showing("recenter").click("recenter");
        dialog.set("noise", "mixed")
                .tab("Camera")
                .set("read_noise", "1.5")
                .tab("Solver")
                .set("iterations", "12")
                .click("OK");
        String title = "\u00e9t\u00e9 [1] a-restored";
        Screen.await("the result", () -> WindowManager.getImage(title) != null);
        Files.writeString(macro, recorder.getText());
        IJ.saveAsTiff(WindowManager.getImage(title), result);
    }

    /** Takes files of measurements and of a matrix in place of the image and the PSF, and opens no image. */
    private static void recover(Recorder recorder, String[] args) throws IOException, InterruptedException {
        String label = "Limpid Recover Sparse Signal";
        IJ.doCommand(label);
        Screen dialog = Screen.of(label).click("OK").says("no image to work on");
        dialog.choose("image", args[1])
                .choose("matrix", args[2])
                .set("size", "10x15")
                .click("OK");
        Screen.await("the result", () -> WindowManager.getImageCount() == 1);
        Files.writeString(Path.of(args[4]), recorder.getText());
        IJ.saveAsTiff(WindowManager.getImage(1), args[3]);
    }

    /** Takes folders in place of the image and the result. */
    private static void batch(Recorder recorder, String[] args) throws IOException, InterruptedException {
        IJ.doCommand("Limpid Batch");
        Screen dialog = Screen.of("Limpid Batch")
                .set("input", args[1])
                .set("output", args[3])
                .set("tuning", "each")
                .click("Choose...");
        Screen own = Screen.of(DECONVOLVE)
                .choose("psf", args[2])
                .click("advanced")
                .tab("Model")
                .set("weight", "0.05")
                .click("OK");
        Screen.await("the options", () -> !own.dialog().isShowing());
        dialog.click("OK");
        Screen.await("the table", () -> WindowManager.getWindow("Results") != null);
        Files.writeString(Path.of(args[4]), recorder.getText());
    }

    /** With no PSF, the optics are typed into the table. Then a plain stack is opened while the dialog is. */
    private static void channels(Recorder recorder, ImagePlus psf, String[] args)
            throws IOException, InterruptedException {
        psf.close();
        IJ.doCommand(DECONVOLVE);
        Screen dialog = Screen.of(DECONVOLVE).says("fill in Numerical aperture, Emission, Immersion");
        String first = WindowManager.getCurrentImage().getTitle();
        IJ.createImage("plain", "16-bit ramp", 32, 32, 5).show();
        dialog.choose("image", "plain").says("Choose slices or time points").showing("planes");
        dialog.choose("image", first)
                .showing("wavelength-2")
                .set("na", "1.2")
                .type("immersion", "water")
                .set("wavelength-1", "500")
                .set("wavelength-2", "600")
                .set("smoothing-2", "3")
                .click("OK");
        Screen.await("the result", () -> WindowManager.getImageCount() == 3);
        Files.writeString(Path.of(args[4]), recorder.getText());
        IJ.saveAsTiff(WindowManager.getImage(3), args[3]);
    }

    private static void preview(ImagePlus image) throws InterruptedException {
        image.setRoi(10, 20, 60, 40);
        IJ.doCommand(DECONVOLVE);
        Screen dialog = Screen.of(DECONVOLVE).click("Preview");
        Screen preview = Screen.of(DECONVOLVE + " Preview");
        Screen.await("the preview", () -> preview.status().endsWith("."));
        String first = preview.status();
        dialog.set("smoothing", "10");
        Screen.await(
                "another preview",
                () -> preview.status().endsWith(".") && !preview.status().equals(first));
        System.out.println(first + preview.status());
        dialog.click("Cancel");
        Screen.await("the preview to close", () -> !preview.dialog().isShowing());
        System.out.println("Images: " + WindowManager.getImageCount());
    }

    private static void escape(ImagePlus image) throws InterruptedException {
        IJ.doCommand(DECONVOLVE);
        Screen.of(DECONVOLVE)
                .click("advanced")
                .tab("Solver")
                .set("iterations", "10000000")
                .set("tolerance", "0")
                .click("OK");
        pressEscapeWhileLocked(image);

        Thread macro = new Thread(() -> IJ.runMacro("run('Limpid Deconvolve', 'image=[" + image.getTitle()
                + "] psf=[' + getTitle() + '] " + "tolerance=0 iterations=10000000'); print('went on');"));
        WindowManager.setTempCurrentImage(macro, WindowManager.getImage(2));
        macro.start();
        pressEscapeWhileLocked(image);
        macro.join();
        System.out.println("Images: " + WindowManager.getImageCount() + ", log: " + IJ.getLog() + ", macro: "
                + Interpreter.getInstance());
    }

    private static void pressEscapeWhileLocked(ImagePlus image) throws InterruptedException {
        Screen.await("the run to start", image::isLocked);
        IJ.getInstance()
                .keyPressed(new KeyEvent(
                        IJ.getInstance(), KeyEvent.KEY_PRESSED, 0, 0, KeyEvent.VK_ESCAPE, KeyEvent.CHAR_UNDEFINED));
        Screen.await("the run to end", () -> !image.isLocked());
    }
}
