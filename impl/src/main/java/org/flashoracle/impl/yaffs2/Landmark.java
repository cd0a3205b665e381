package org.flashoracle.impl.yaffs2;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A place where a page seems to start, since a header or a checkpoint does. Its tags must lie somewhere behind. */
record Landmark(Dump dump, long at, ByteOrder order, boolean isHeader) {
    static final List<ByteOrder> ORDERS = List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN);

    private record TagPlace(int offset, ByteOrder order) {}

    /** Every layout that starts a page here and gives it fitting tags. None of them has tag ECC. */
    Stream<Layout> layouts() {
        return IntStream.iterate(Header.BYTES, size -> size <= Layout.LARGEST_PAGE, size -> 2 * size)
                .boxed()
                .flatMap(this::layouts);
    }

    boolean isExplainedBy(Layout layout) {
        return layout.headerOrder().equals(order)
                && at % layout.rawPageSize() == 0
                && hasTags(layout.pageSize(), layout.tagOffset(), layout.tagOrder());
    }

    private Stream<Layout> layouts(int pageSize) {
        int[] spares = IntStream.rangeClosed(0, Layout.largestSpare(pageSize))
                .filter(spare -> at % (pageSize + spare) == 0 && at + pageSize + spare <= dump.length())
                .toArray();
        if (spares.length == 0) {
            return Stream.empty();
        }
        return tagPlaces(pageSize, spares[spares.length - 1]).stream()
                .flatMap(place -> IntStream.of(spares)
                        .mapToObj(spare -> new Layout(pageSize, spare, place.offset(), order, place.order(), false)))
                .filter(layout -> layout.spareNeeded() <= layout.spareSize());
    }

    private List<TagPlace> tagPlaces(int pageSize, int spareSize) {
        List<TagPlace> places = new ArrayList<>();
        for (int offset = Layout.INBAND; offset + Tags.BYTES <= spareSize; offset = Math.max(0, offset + 1)) {
            for (ByteOrder tagOrder : ORDERS) {
                if (hasTags(pageSize, offset, tagOrder)) {
                    places.add(new TagPlace(offset, tagOrder));
                }
            }
        }
        return places;
    }

    private boolean hasTags(int pageSize, int offset, ByteOrder tagOrder) {
        long start = at + pageSize + offset;
        if (start + Tags.BYTES > dump.length()) {
            return false;
        }
        ByteBuffer plain = dump.view(start, Tags.BYTES, tagOrder);
        if (!Tags.mayBeUsual(plain)) {
            return false;
        }
        if (belongHere(Tags.decode(plain))) {
            return true;
        }
        if (offset == Layout.INBAND || start + Tags.BYTES + TagEcc.BYTES > dump.length()) {
            return false;
        }
        ByteBuffer coded = dump.view(start, Tags.BYTES + TagEcc.BYTES, tagOrder);
        return !TagEcc.isFiller(coded) && belongHere(Tags.decode(coded));
    }

    private boolean belongHere(Tags tags) {
        return isHeader
                ? tags.isHeader() && tags.isUsual(0) && tags.suit(dump.view(at, Header.BYTES, order))
                : tags.isCheckpoint() && tags.chunk() == 1;
    }
}
