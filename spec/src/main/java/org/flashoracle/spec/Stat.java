package org.flashoracle.spec;

/**
 * The attributes of an object. A field that the target's capabilities do not cover may hold anything.
 *
 * @param id equal for two names exactly when they are hard links to one object; it may change at a mount
 * @param size a file's length, or the UTF-8 length of a symbolic link's target; anything for other types
 * @param links how many names the object has; anything for a directory
 * @param mode the permission bits, 0 to 07777
 * @param mtime the last change of contents, in seconds since 1970
 * @param device the number of a character or block device, otherwise 0
 */
public record Stat(FileType type, long id, long size, int links, int mode, int uid, int gid, long mtime, int device) {}
