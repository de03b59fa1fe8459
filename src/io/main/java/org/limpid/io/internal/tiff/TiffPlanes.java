package org.limpid.io.internal.tiff;

import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.file.Limits;
import org.limpid.io.internal.file.ReadErrors;
import org.limpid.io.internal.imagej.Planes;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.restore.BadInputException;

/** Pages of one kind, in one or more files. Each colour of a page is a plane. */
public final class TiffPlanes implements Planes {
    private final Path main;
    private final TiffPage first;
    private final IntFunction<Place> places;
    private final Shape shape;
    private final int colours;
    private final int bitDepth;

    /** A page, or the plane that follows it at a distance without a page of its own. */
    record Place(TiffFile file, int page, int distance) {
        TiffPage open() throws IOException {
            return new TiffPage(file, page, file.tags(page));
        }
    }

    private TiffPlanes(Path main, TiffPage first, int count, IntFunction<Place> places) {
        this.main = main;
        this.first = first;
        this.places = places;
        shape = Limits.shape(first.shape.nx(), first.shape.ny(), (double) count * first.shape.nz());
        colours = first.shape.nz();
        bitDepth = first.bitDepth();
    }

    /** Looks at every page. A refusal names the file, unless it is the main one. */
    static TiffPlanes of(Path main, List<Place> places) throws IOException {
        TiffPage first = named(main, places.get(0), places.get(0)::open);
        for (Place place : places) {
            String kind = named(main, place, place::open).describe();
            if (!kind.equals(first.describe())) {
                throw new BadInputException("its pages differ in size or type (" + first.describe() + ", and " + kind
                        + "). " + ReadErrors.BIO_FORMATS);
            }
        }
        return new TiffPlanes(main, first, places.size(), places::get);
    }

    /** The pages of a file, or as many planes as it declares if they follow its only page, as they do above 4 GB. */
    static TiffPlanes of(TiffFile file, double declared) throws IOException {
        return of(file, 0, file.pages(), declared);
    }

    /** The same for the pages from one up to another. */
    static TiffPlanes of(TiffFile file, int from, int to, double declared) throws IOException {
        TiffPage first = new Place(file, from, 0).open();
        if (declared > 1 && to == from + 1 && first.isPlain()) {
            int count = Limits.shape(1, 1, declared).nz();
            first.requireWhole(count - 1);
            return new TiffPlanes(file.path, first, count, i -> new Place(file, from, i));
        }
        List<Place> all = new ArrayList<>();
        List<Place> proper = new ArrayList<>();
        for (int page = from; page < to; page++) {
            all.add(new Place(file, page, 0));
            if (!file.tags(page).isAuxiliary()) {
                proper.add(new Place(file, page, 0));
            }
        }
        return of(file.path, proper.isEmpty() ? all : proper);
    }

    /** A doubt, if the first page has more pixels than it declares. */
    Optional<String> excess() {
        return first.holdsMore()
                ? Optional.of("holds more bytes of pixels than its pages of " + first.describe()
                        + " take. If it looks sheared or cut, its header is damaged")
                : Optional.empty();
    }

    /** How many planes would fit between the last of those that follow one page and the end of the file. */
    long spareRoom() {
        return first.isPlain() && places.apply(0).file.pages() == 1 ? first.room() - pages() : 0;
    }

    public Set<Path> files() {
        return IntStream.range(0, pages())
                .mapToObj(page -> places.apply(page).file.path)
                .collect(Collectors.toSet());
    }

    int colours() {
        return colours;
    }

    int pages() {
        return shape.nz() / colours;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int bitDepth() {
        return bitDepth;
    }

    @Override
    public float[][] read(int[] planes, Rectangle area) throws IOException {
        return Stacks.inGroups(planes, colours, (page, own) -> {
            Place place = places.apply(page);
            return named(main, place, () -> place.open().read(place.distance, own, area));
        });
    }

    private static <T> T named(Path main, Place place, ReadErrors.Work<T> work) throws IOException {
        return place.file.path.equals(main) ? work.run() : ReadErrors.inPart(place.file.path.getFileName(), work);
    }
}
