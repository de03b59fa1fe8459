// Restores every TIFF in a folder with one PSF. A result that exists is kept, so a stopped run can go on.
// It asks for the paths, or takes them as its argument: "input folder|PSF file|output folder".

if (getArgument() == "") {
    input = getDirectory("Images to restore");
    psf = File.openDialog("PSF");
    output = getDirectory("Folder for the results");
} else {
    paths = split(getArgument(), "|");
    input = paths[0] + "/";
    psf = paths[1];
    output = paths[2] + "/";
}

setBatchMode(true);
names = Array.sort(getFileList(input));
for (i = 0; i < names.length; i++) {
    name = names[i];
    result = output + File.getNameWithoutExtension(name) + "-restored.tif";
    isImage = matches(toLowerCase(name), "[^.].*\\.tiff?") && !endsWith(name, "-restored.tif") && name != File.getName(psf);
    if (isImage && !File.exists(result)) {
        open(input + name);
        original = getImageID();
        run("Limpid Deconvolve", "psf=[" + psf + "]");
        saveAs("Tiff", result);
        close();
        selectImage(original);
        close();
    }
}
