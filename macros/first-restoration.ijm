// Simulates a stack, restores it with the default settings, and measures the gain.
// Needs no files: run it from Plugins > Macros > Run.

run("Limpid Simulate", "phantom=cells size=96x96x24 photons=200 seed=1");
run("Limpid Deconvolve", "psf=cells-psf");
run("Limpid Compare", "reference=cells-truth original=cells");
print("Restoring gained " + d2s(getResult("ISNR", nResults - 1), 1) + " dB.");
