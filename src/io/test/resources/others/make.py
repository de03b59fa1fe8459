"""Writes files.zip: small images that Python's libraries have stored in many ways.

Needs tifffile, imagecodecs and zarr 3. The value at (x, y) in plane p, counted in the stored order, is pattern() below.
"""
import pathlib
import tempfile
import zipfile

import numcodecs
import numpy as np
import tifffile
import zarr
from zarr import codecs


def pattern(shape, dtype):
    """From 0 to 250; less 125 if signed, over 8 if float, and times 257 or more if the type is wide and unsigned."""
    p, y, x = np.ogrid[:int(np.prod(shape[:-2])), :shape[-2], :shape[-1]]
    values = (x * x // 7 + 3 * y + 31 * p) % 251
    kind = np.dtype(dtype)
    if kind.kind == "u":
        values = values.astype("u8") * {1: 1, 2: 257, 4: 2 ** 24, 8: 2 ** 56}[kind.itemsize]
    else:
        values = (values - 125) / (8 if kind.kind == "f" else 1)
    return values.reshape(shape).astype(dtype)


def tiffs(folder):
    def write(name, dtype, **options):
        tifffile.imwrite(folder / f"{name}-{dtype[-2:]}.tif", pattern((3, 37, 45), dtype), photometric="minisblack", **options)

    for dtype in ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8"]:
        write("plain", dtype, rowsperstrip=5)
        write("swapped", dtype, byteorder=">", compression="zlib", predictor=dtype[1] != "8" or dtype[0] == "f")
    for method in ["lzw", "packbits", "zlib", "zstd"]:
        write(f"{method}-strips", "u2", compression=method, rowsperstrip=8)
        write(f"{method}-tiles", "f4", compression=method, tile=(16, 32), bigtiff=True, predictor=method != "packbits")
    write("plain-tiles", "u2", tile=(16, 16))
    write("truncated", "u2", truncate=True)
    write("planar", "u2", planarconfig="separate", compression="lzw", rowsperstrip=16)
    colour = np.moveaxis(pattern((3, 37, 45), "u2"), 0, -1)
    tifffile.imwrite(folder / "colour-u2.tif", colour, photometric="rgb", compression="zstd", predictor=True)
    tifffile.imwrite(folder / "colour-plain-u2.tif", colour, photometric="rgb")
    tifffile.imwrite(folder / "bits12.tiff", pattern((2, 37, 45), "u1").astype("u2") * 16, bitspersample=12)
    tifffile.imwrite(folder / "four.tiff", pattern((4, 37, 45), "u1"), photometric="rgb", planarconfig="separate")
    flat = np.full((32, 32, 3), (200, 100, 50), "u1")
    tifffile.imwrite(folder / "jpeg.tiff", flat, photometric="rgb", compression="jpeg")
    tifffile.imwrite(folder / "lzma.tiff", flat, photometric="rgb", compression="lzma")
    with tifffile.TiffWriter(folder / "series.ome.tiff") as file:
        file.write(pattern((2, 3, 37, 45), "u1"), metadata={"axes": "CZYX"})
        file.write(pattern((5, 20, 30), "u2"), metadata={
            "axes": "TYX", "PhysicalSizeX": 650, "PhysicalSizeXUnit": "Å", "PhysicalSizeY": 0.000065,
            "PhysicalSizeYUnit": "mm", "TimeIncrement": 20, "TimeIncrementUnit": "ms"})


def zarrs(folder):
    def write(name, dtype, version, shape=(3, 37, 45), chunks=(2, 16, 32), **options):
        group = zarr.open_group(folder / f"{name}-{dtype[-2:]}.zarr", mode="w", zarr_format=version)
        group.create_array("s0", shape=shape, chunks=chunks, dtype=dtype, **options)[:] = pattern(shape, dtype)
        scales = {"axes": [{"name": axis, "type": "space", "unit": "nanometer"} for axis in "zyx"],
                  "datasets": [{"path": "s0", "coordinateTransformations": [{"type": "scale", "scale": [150, 40, 40]}]}],
                  "coordinateTransformations": [{"type": "scale", "scale": [2, 2, 2]}]}
        group.attrs.update({"multiscales": [scales | {"version": "0.4"}]} if version == 2
                           else {"ome": {"version": "0.5", "multiscales": [scales]}})

    write("v2-raw", ">i2", 2, compressors=None, order="F")
    for name, codec in {"gzip": numcodecs.GZip(), "zlib": numcodecs.Zlib(), "zstd": numcodecs.Zstd()}.items():
        write(f"v2-{name}", "u2", 2, compressors=codec)
    for method in ["blosclz", "lz4", "lz4hc", "zlib", "zstd"]:
        for shuffle, dtype in enumerate(("u1", "f8", "u2")):
            # The larger one has repeats that lie far apart.
            shape = (3, 120, 301) if (method, shuffle) == ("blosclz", 0) else (3, 37, 45)
            write(f"v2-blosc-{method}-{shuffle}", dtype, 2, shape=shape, chunks=shape,
                  compressors=numcodecs.Blosc(method, 9, shuffle, blocksize=0 if shuffle == 0 else 4096))
    write("v2-blosc-copied", "u2", 2, compressors=numcodecs.Blosc("lz4", 0))
    write("v3-raw", "f4", 3, compressors=None)
    write("v3-zstd", "u2", 3, compressors=[codecs.ZstdCodec(checksum=True), codecs.Crc32cCodec()])
    write("v3-gzip", "i4", 3, compressors=codecs.GzipCodec(), serializer=codecs.BytesCodec(endian="big"),
          filters=[codecs.TransposeCodec(order=(1, 2, 0))], chunk_key_encoding={"name": "v2", "separator": "."})
    write("v3-blosc", "u2", 3, compressors=codecs.BloscCodec(cname="zstd", shuffle="bitshuffle"))
    write("v3-shards", "u2", 3, chunks=(1, 8, 16), shards=(2, 32, 32))
    write("v3-shards-start", "u1", 3, chunks=(1, 8, 16), shards={"shape": (3, 40, 48), "index_location": "start"})


with tempfile.TemporaryDirectory() as name, zipfile.ZipFile(
        pathlib.Path(__file__).with_name("files.zip"), "w", zipfile.ZIP_DEFLATED) as archive:
    root = pathlib.Path(name)
    tiffs(root)
    zarrs(root)
    for path in sorted(root.rglob("*")):
        if path.is_file():
            archive.write(path, path.relative_to(root))
