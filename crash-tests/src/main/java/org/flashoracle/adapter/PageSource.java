package org.flashoracle.adapter;

/** A flash whose pages can be copied to an adapter, so that its reads need no round trip. */
public interface PageSource {
    /** The data and spare of a page. The array never changes: a page that changes gets another. */
    byte[] contents(int page);
}
