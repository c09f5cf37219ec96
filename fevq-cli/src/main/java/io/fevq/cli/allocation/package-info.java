/** The command {@code allocate}. Uses {@code common} and {@code output}. */
@NullMarked
package io.fevq.cli.allocation;

import org.jspecify.annotations.NullMarked;
