/** A thin adapter that runs vector models and the knapsack's linear relaxation on Spark DataFrames. */
@NullMarked
package io.fevq.spark;

import org.jspecify.annotations.NullMarked;
