// Restores one file in plain ImageJ on a machine with no display, where run(...) cannot work but call(...) does:
//   limpid imagej -batch without-display.ijm "image file|PSF file|result file"

paths = split(getArgument(), "|");
title = call("org.limpid.plugins.Limpid.run", "deconvolve", "image=[" + paths[0] + "] psf=[" + paths[1] + "]");
saveAs("Tiff", paths[2]);
