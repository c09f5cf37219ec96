/** The commands and their output. */
@NullMarked
package io.fevq.cli;

import org.jspecify.annotations.NullMarked;
