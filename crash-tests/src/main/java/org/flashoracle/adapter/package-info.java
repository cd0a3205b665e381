/** Both ends of the protocol in {@code spec/adapter-protocol.md}, by which a target can be another program. */
@NullMarked
package org.flashoracle.adapter;

import org.jspecify.annotations.NullMarked;
