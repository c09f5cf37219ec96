/** What commands print and write. Uses no other package of the command line. */
@NullMarked
package io.fevq.cli.output;

import org.jspecify.annotations.NullMarked;
