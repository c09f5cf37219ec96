package io.fevq.codec.minimal;

import java.util.List;

/** Coefficients of one level, and the places in the block where the inverse transform expects them. */
record Run(int level, List<Integer> places) {}
