package org.flashoracle.model;

import org.flashoracle.spec.FileType;

/** A name in the model's tree, with the size of its file or link target, otherwise 0. */
public record Known(String path, FileType type, long size) {}
