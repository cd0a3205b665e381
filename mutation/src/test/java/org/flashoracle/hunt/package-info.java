/** The catalogue of seeded bugs, and the hunt that measures how soon the checker finds each. */
@NullMarked
package org.flashoracle.hunt;

import org.jspecify.annotations.NullMarked;
