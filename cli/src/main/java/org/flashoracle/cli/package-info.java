/** The commands: their flags, their reports and their exit statuses. */
@NullMarked
package org.flashoracle.cli;

import org.jspecify.annotations.NullMarked;
