/** What the Python benchmarks run in Java. */
@NullMarked
package io.fevq.bench.python;

import org.jspecify.annotations.NullMarked;
