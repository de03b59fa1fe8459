package org.limpid.io.internal.zarr;

import com.google.gson.JsonNull;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.file.SampleType;
import org.limpid.restore.BadInputException;

/** An array of Zarr's version 2 or 3 in a folder, whose chunks may be gathered in shards. */
final class ZarrArray {
    static final String NODE = "zarr.json";
    static final String ARRAY = ".zarray";

    private static final Pattern TYPE_2 = Pattern.compile("[<>|]([a-z])(\\d{1,2})");
    private static final Pattern TYPE_3 = Pattern.compile("(?=([a-z]))(?:u?int|float|complex)(\\d{1,3})");

    /** The offset and the length of a chunk in its shard. */
    private static final int ENTRY = 2 * Long.BYTES;

    /** A store may hold millions of files, on a disk where each look takes a millisecond. */
    private static final int MOST_PROBES = 1024;

    private final Path folder;
    final int[] shape;
    final int[] chunk;
    final SampleType type;
    final float fill;

    /** The part of the array that one file holds. */
    private final int[] file;

    private final String prefix;
    private final String separator;
    private final ZarrCodecs codecs;
    private final int chunkBytes;

    /** Missing, unless the files are shards. */
    private final Json sharding;

    /** The axes of the array as a shard has them, which may have been transposed. */
    private final int[] shardAxes;

    /** The names of its axes; none if it gives none. */
    final List<Json> names;

    ZarrArray(Path folder) throws IOException {
        this.folder = folder;
        Json array = Json.read(folder.resolve(NODE)).or(Json.read(folder.resolve(ARRAY)));
        if (!array.exists()) {
            throw new BadInputException("its array " + folder.getFileName() + " is missing, or its metadata are empty");
        }
        boolean old = array.name().equals(ARRAY);
        shape = array.get("shape").counts();
        names = array.get("dimension_names")
                .or(Json.read(folder.resolve(OmeZarr.ATTRIBUTES)).get("_ARRAY_DIMENSIONS"))
                .list();
        file = (old
                        ? array.get("chunks")
                        : array.get("chunk_grid").get("configuration").get("chunk_shape"))
                .counts();
        Json keys = array.get("chunk_key_encoding");
        prefix = old || keys.get("name").text("").equals("v2") ? "" : "c";
        Json joint = old
                ? array.get("dimension_separator")
                : keys.get("configuration").get("separator");
        // Version 0.2 of OME-Zarr nests its chunks without saying so.
        separator = joint.text(prefix.isEmpty() && !isNested() ? "." : "/");
        if (!separator.matches("[./]")) {
            throw joint.refusal();
        }
        List<Json> chain = array.get("codecs").list();
        boolean sharded = !chain.isEmpty()
                && chain.get(chain.size() - 1).get("name").text("").equals("sharding_indexed");
        sharding = sharded ? chain.get(chain.size() - 1).get("configuration") : new Json("", JsonNull.INSTANCE);
        List<Json> outer = new ArrayList<>(sharded ? chain.subList(0, chain.size() - 1) : chain);
        shardAxes = ZarrCodecs.ofVersion3(sharded ? outer : List.of(), shape.length).nesting;
        int[] inner = sharded ? sharding.get("chunk_shape").counts() : file;
        chunk = inner.clone();
        for (int i = 0; i < inner.length && inner.length == shape.length; i++) {
            chunk[shardAxes[i]] = inner[i];
        }
        outer.addAll(sharding.get("codecs").list());
        if (file.length != shape.length
                || chunk.length != shape.length
                || IntStream.range(0, shape.length)
                        .anyMatch(d -> chunk[d] < 1 || file[d] < 1 || file[d] % chunk[d] != 0)) {
            throw new BadInputException(
                    "its chunks of " + Arrays.toString(chunk) + " do not suit its shape of " + Arrays.toString(shape));
        }
        codecs = old ? ZarrCodecs.ofVersion2(array, shape.length) : ZarrCodecs.ofVersion3(outer, shape.length);
        type = type(array.get(old ? "dtype" : "data_type"), codecs.order);
        fill = fill(array.get("fill_value"));
        chunkBytes = Limits.piece(product(chunk) * type.bytes(), "a chunk of it");
    }

    private boolean isNested() throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> entry.getFileName().toString().matches("[\\d.]+"))
                    .findAny()
                    .filter(Files::isDirectory)
                    .isPresent();
        }
    }

    private static SampleType type(Json name, ByteOrder order) {
        String text = name.text("").replace("bool", "uint8").replace("|b1", "|u1");
        Matcher old = TYPE_2.matcher(text);
        Matcher current = TYPE_3.matcher(text);
        if (old.matches()) {
            return new SampleType(old.group(1).charAt(0), Integer.parseInt(old.group(2)), order);
        } else if (current.matches()) {
            return new SampleType(current.group(1).charAt(0), Integer.parseInt(current.group(2)) / Byte.SIZE, order);
        }
        throw name.refusal();
    }

    private float fill(Json value) {
        String text = value.text("0").replace("true", "1").replace("false", "0");
        if (text.matches("0x\\p{XDigit}{" + 2 * type.bytes() + "}")) {
            float[] one = new float[1];
            new SampleType(type.kind(), type.bytes(), ByteOrder.BIG_ENDIAN)
                    .copy(HexFormat.of().parseHex(text.substring(2)), 0, 1, one, 0, 1);
            return one[0];
        }
        if (!text.matches("NaN|-?Infinity|-?\\d+(\\.\\d*)?([eE][+-]?\\d+)?")) {
            throw value.refusal();
        }
        return Float.parseFloat(text);
    }

    /** Whether any chunk was written. */
    boolean hasChunks() throws IOException {
        try (Stream<Path> files = Files.find(
                folder,
                shape.length + 1,
                (path, facts) ->
                        !facts.isDirectory() && path.getFileName().toString().matches("(c\\.)?[\\d.]+"),
                FileVisitOption.FOLLOW_LINKS)) {
            return files.findAny().isPresent();
        }
    }

    /** The key of a chunk or a shard that is missing. Of many rows of them, only some are looked at, from the first to the last. */
    Optional<String> missingChunk() {
        int last = shape.length - 1;
        int[] across = new int[shape.length];
        Arrays.setAll(across, d -> (shape[d] - 1) / file[d] + 1);
        double rows = product(across) / across[last];
        int probes = (int) Math.min(MOST_PROBES, rows);
        Map<Path, Set<String>> listed = new HashMap<>();
        for (int probe = 0; probe < probes; probe++) {
            long index = Math.round((rows - 1) * probe / Math.max(1, probes - 1));
            int[] position = new int[shape.length];
            for (int d = last - 1; d >= 0; d--) {
                position[d] = (int) (index % across[d]) * file[d];
                index /= across[d];
            }
            for (; position[last] < shape[last]; position[last] += file[last]) {
                Path path = folder.resolve(key(position));
                Set<String> entries = listed.computeIfAbsent(
                        path.getParent(),
                        parent -> Set.of(
                                Objects.requireNonNullElse(parent.toFile().list(), new String[0])));
                if (!entries.contains(path.getFileName().toString())
                        && Files.notExists(path, LinkOption.NOFOLLOW_LINKS)) {
                    return Optional.of(key(position));
                }
            }
        }
        return Optional.empty();
    }

    static double product(int[] sizes) {
        return Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    /** For each axis, how many samples apart its neighbours are in a chunk. */
    int[] strides() {
        int[] strides = new int[shape.length];
        for (int i = shape.length - 1, stride = 1; i >= 0; stride *= chunk[codecs.nesting[i--]]) {
            strides[codecs.nesting[i]] = stride;
        }
        return strides;
    }

    /** The samples of the chunk that holds a position; nothing if it was never written. */
    Optional<byte[]> chunkAt(int[] position) {
        String key = key(position);
        Path path = folder.resolve(key);
        // Unlike "not exists", this leaves a chunk that may not be looked at to fail.
        if (Files.notExists(path, LinkOption.NOFOLLOW_LINKS)) {
            return Optional.empty();
        }
        return ReadErrors.inPart(folder.getFileName() + "/" + key, () -> {
            try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
                long[] span = sharding.exists() ? spanInShard(in, position) : new long[] {0, in.length()};
                return span[0] == -1 && span[1] == -1
                        ? Optional.empty()
                        : Optional.of(codecs.decode(bytes(in, span[0], span[1]), chunkBytes));
            }
        });
    }

    private String key(int[] position) {
        return IntStream.range(0, shape.length)
                .mapToObj(d -> Integer.toString(position[d] / file[d]))
                .collect(Collectors.joining(separator, prefix.isEmpty() ? "" : prefix + separator, ""));
    }

    private long[] spanInShard(RandomAccessFile in, int[] position) throws IOException {
        ZarrCodecs coding = ZarrCodecs.ofVersion3(sharding.get("index_codecs").list(), shape.length + 1);
        int length = Limits.piece(ENTRY * product(file) / product(chunk), "the index of a shard");
        int stored = length + coding.overhead();
        long start = sharding.get("index_location").text("end").equals("start") ? 0 : in.length() - stored;
        ByteBuffer index =
                ByteBuffer.wrap(coding.decode(bytes(in, start, stored), length)).order(coding.order);
        int entry = 0;
        for (int d : shardAxes) {
            entry = entry * (file[d] / chunk[d]) + position[d] % file[d] / chunk[d];
        }
        return new long[] {index.getLong(ENTRY * entry), index.getLong(ENTRY * entry + Long.BYTES)};
    }

    private static byte[] bytes(RandomAccessFile in, long start, long length) throws IOException {
        if (start < 0 || length < 0 || length > in.length() - start) {
            throw new EOFException();
        }
        byte[] bytes = new byte[Limits.piece((double) length, "a chunk")];
        in.seek(start);
        in.readFully(bytes);
        return bytes;
    }
}
