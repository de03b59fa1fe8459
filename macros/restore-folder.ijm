// Restores every image in a folder with one PSF. Run again after a stop, it goes on where it was.
// It asks for the paths, or takes them as its argument: "input folder|PSF file|output folder". In headless Fiji:
//   fiji --headless -batch restore-folder.ijm "/data/raw|/data/psf.tif|/data/restored"

if (getArgument() == "") {
    input = getDirectory("Images to restore");
    psf = File.openDialog("PSF");
    output = getDirectory("Folder for the results");
} else {
    paths = split(getArgument(), "|");
    input = paths[0];
    psf = paths[1];
    output = paths[2];
}

run("Limpid Batch", "command=deconvolve input=[" + input + "] output=[" + output + "] options=[psf=[" + psf + "]]");

// A failure stops the macro before this line, but Fiji exits with status 0 all the same.
print("Restored " + getResult("Processed") + " images.");
