// A single-pixel camera: finds 5 spots among 256 pixels from 80 photon counts, each taken through a random pattern.
// Needs no files: run it from Plugins > Macros > Run.
random("seed", 1);
spotX = newArray(2, 12, 7, 4, 13);
spotY = newArray(3, 2, 8, 13, 11);
counts = newArray(80);
newImage("patterns", "8-bit black", 16, 16, counts.length);
for (i = 0; i < counts.length; i++) {
    setSlice(i + 1);
    for (pixel = 0; pixel < 256; pixel++)
        setPixel(pixel % 16, floor(pixel / 16), floor(random() + 0.3));
    for (spot = 0; spot < spotX.length; spot++)
        counts[i] += 1000 * getPixel(spotX[spot], spotY[spot]);
}
setMinAndMax(0, 1);
newImage("counts", "32-bit black", counts.length, 1, 1);
for (i = 0; i < counts.length; i++)
    setPixel(i, 0, round(counts[i] + sqrt(counts[i]) * random("gaussian")));

run("Limpid Recover Sparse Signal", "matrix=patterns");

found = 0;
for (spot = 0; spot < spotX.length; spot++)
    found += getPixel(spotX[spot], spotY[spot]);
print("The spots hold " + round(100 * found / getValue("RawIntDen")) + "% of the recovered light.");
