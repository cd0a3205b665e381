package org.flashoracle.adapter;

import java.util.function.Supplier;

/** A file system that is quicker to walk if it is told beforehand. */
public interface ReadAhead {
    /** Runs a walk that reads every name, attribute and byte, and changes nothing. */
    <T> T duringWalk(Supplier<T> walk);
}
