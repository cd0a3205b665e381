/** Checks a target from a JUnit 5 test. JUnit is the user's own dependency. */
@NullMarked
package org.flashoracle.junit;

import org.jspecify.annotations.NullMarked;
