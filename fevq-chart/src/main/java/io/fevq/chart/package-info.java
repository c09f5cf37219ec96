/** Line charts for the command line and the benchmarks. No part of the API. */
@NullMarked
package io.fevq.chart;

import org.jspecify.annotations.NullMarked;
