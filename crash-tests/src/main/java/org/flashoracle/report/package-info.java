/** Findings in words, as the command and the JUnit entry show them. */
@NullMarked
package org.flashoracle.report;

import org.jspecify.annotations.NullMarked;
