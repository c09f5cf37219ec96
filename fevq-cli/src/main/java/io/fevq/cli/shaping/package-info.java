/** The commands of shaped constellations. Uses {@code common} and {@code output}. */
@NullMarked
package io.fevq.cli.shaping;

import org.jspecify.annotations.NullMarked;
