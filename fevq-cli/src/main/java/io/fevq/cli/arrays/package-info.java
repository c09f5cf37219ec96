/** The commands that compress, restore and judge arrays. Uses {@code common} and {@code output}. */
@NullMarked
package io.fevq.cli.arrays;

import org.jspecify.annotations.NullMarked;
