/** The commands of the paper's quantiser. Uses {@code common} and {@code output}. */
@NullMarked
package io.fevq.cli.quantizer;

import org.jspecify.annotations.NullMarked;
