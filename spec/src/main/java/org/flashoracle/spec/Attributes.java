package org.flashoracle.spec;

import org.jspecify.annotations.Nullable;

/** Attributes to set in one step. One that is null stays as it is. See {@link Stat} for their meaning. */
public record Attributes(
        @Nullable Integer mode,
        @Nullable Integer uid,
        @Nullable Integer gid,
        @Nullable Long mtime) {}
