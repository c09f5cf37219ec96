/** Races fevq against its peers, in one run on one machine. */
@NullMarked
package io.fevq.bench;

import org.jspecify.annotations.NullMarked;
