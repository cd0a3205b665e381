package org.flashoracle.model;

import java.util.List;
import org.flashoracle.spec.Violation;

/** The rules of {@code rules.md} that the model can name in a finding. */
enum Rule {
    ERROR_4,
    PATH_1,
    PATH_2,
    PATH_3,
    PATH_6,
    CREATE_1,
    CREATE_2,
    MKDIR_1,
    MKNOD_1,
    SYMLINK_1,
    SYMLINK_2,
    LINK_1,
    LINK_2,
    UNLINK_1,
    UNLINK_2,
    UNLINK_3,
    RMDIR_1,
    RMDIR_2,
    RMDIR_3,
    RMDIR_4,
    RENAME_1,
    RENAME_2,
    RENAME_3,
    RENAME_4,
    RENAME_5,
    RENAME_6,
    RENAME_7,
    HANDLE_1,
    HANDLE_2,
    HANDLE_3,
    HANDLE_4,
    READ_1,
    WRITE_1,
    WRITE_2,
    WRITE_3,
    TRUNCATE_1,
    TRUNCATE_2,
    SYNC_1,
    STAT_1,
    LIST_1,
    ATTR_1,
    ATTR_2,
    TIME_1,
    TIME_3,
    SPACE_1,
    SPACE_2,
    SPACE_3,
    SPACE_4,
    LIMIT_1,
    LIMIT_2,
    LIMIT_3,
    LIMIT_4,
    TREE_1,
    TREE_2,
    TREE_3,
    TREE_4,
    TREE_5,
    STRICT_1,
    STRICT_2,
    STRICT_3,
    SYNCED_1,
    SYNCED_2,
    SYNCED_3,
    SYNCED_4,
    ISOLATED_1,
    ISOLATED_2,
    MOUNT_1;

    String id() {
        return name().replace('_', '-');
    }

    Verdict broken(String message, List<String> allowed, String found) {
        return new Verdict.Rejected(new Violation(id(), message, List.copyOf(allowed), found));
    }
}
