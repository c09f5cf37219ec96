/** Build a {@link io.fevq.knapsack.Problem}, then hand it and a budget to a {@link io.fevq.knapsack.Solver}. */
@NullMarked
package io.fevq.knapsack;

import org.jspecify.annotations.NullMarked;
