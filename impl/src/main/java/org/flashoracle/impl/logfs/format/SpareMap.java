package org.flashoracle.impl.logfs.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Traits;

/**
 * Where a chunk's metadata lies: its tags, their parity, and the parity of its data. They fill the spares of its pages in
 * order, leaving out the bad-block mark and the bytes of on-die ECC. With a trailer, the end of the tags' parity and what
 * comes just before it lie there instead.
 *
 * <p>A page's <i>tail</i> is its spare and as many bytes before that as a trailer has. Places count through the tails of
 * a chunk's pages, end to end.
 */
final class SpareMap {
    /** Bytes that lie together both in the metadata and in the tails. */
    private record Run(int inMetadata, int inTails, int length) {}

    final int tailBytes;

    /** The pages of a chunk that hold some of the tags or their parity. */
    final int[] tagParts;

    private final Run[] tagRuns;
    private final Run[] parityRuns;

    /** @param free the places that {@link #freePlaces} gives, which must be enough */
    SpareMap(int[] free, int spareSize, int pagesPerChunk, int trailer, int tagBytes, int parityBytes) {
        this.tailBytes = trailer + spareSize;
        int inSpare = tagBytes - trailer;
        int trailerAt = (pagesPerChunk - 1) * tailBytes;
        int[] places = new int[tagBytes + parityBytes];
        Arrays.setAll(places, i -> i < inSpare ? free[i] : i < tagBytes ? trailerAt + i - inSpare : free[i - trailer]);
        this.tagRuns = runs(places, 0, tagBytes);
        this.parityRuns = runs(places, tagBytes, places.length);
        this.tagParts = Arrays.stream(places, 0, tagBytes)
                .map(place -> place / tailBytes)
                .distinct()
                .toArray();
    }

    /** The places in the spares that a file system may use, in every chunk of a block that has these pages. */
    static int[] freePlaces(Geometry geometry, int[] pages, int pagesPerChunk, int trailer) {
        Traits traits = geometry.traits();
        BitSet marked = new BitSet();
        List<Integer> markPages = traits.markPages();
        for (int i = 0; i < pages.length; i++) {
            if (markPages.contains(pages[i])) {
                marked.set(i % pagesPerChunk);
            }
        }
        int tail = trailer + geometry.spareSize();
        return IntStream.range(0, pagesPerChunk * tail)
                .filter(place -> {
                    int column = place % tail - trailer;
                    return column >= 0
                            && !traits.ownsSpareByte(column)
                            && !(column == traits.markByte() && marked.get(place / tail));
                })
                .toArray();
    }

    void gatherTags(byte[] tails, byte[] metadata) {
        gather(tagRuns, tails, metadata);
    }

    void gatherParity(byte[] tails, byte[] metadata) {
        gather(parityRuns, tails, metadata);
    }

    void scatter(byte[] metadata, byte[] tails) {
        Arrays.fill(tails, Bytes.ERASED);
        scatter(tagRuns, metadata, tails);
        scatter(parityRuns, metadata, tails);
    }

    private static void scatter(Run[] runs, byte[] metadata, byte[] tails) {
        for (Run run : runs) {
            System.arraycopy(metadata, run.inMetadata, tails, run.inTails, run.length);
        }
    }

    private static void gather(Run[] runs, byte[] tails, byte[] metadata) {
        for (Run run : runs) {
            System.arraycopy(tails, run.inTails, metadata, run.inMetadata, run.length);
        }
    }

    private static Run[] runs(int[] places, int from, int to) {
        List<Run> runs = new ArrayList<>();
        for (int start = from, end = from + 1; start < to; end++) {
            if (end == to || places[end] != places[end - 1] + 1) {
                runs.add(new Run(start, places[start], end - start));
                start = end;
            }
        }
        return runs.toArray(Run[]::new);
    }
}
