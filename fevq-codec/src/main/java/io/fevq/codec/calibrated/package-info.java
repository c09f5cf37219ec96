/** Weights judged by a layer's output. A <em>column</em> is the weights of one input, and a <em>row</em> those of one output, whichever way the
 * matrix is stored. Columns are quantised in turn, and each one's error is fed into the later ones, which can undo much of it because the inputs are correlated. A column's
 * step is the smaller, the less of its input the later ones explain (WaterSIC, arXiv 2603.04956). Sizes and steps are given as <em>grades</em>, in quarters of
 * an octave. Uses {@code scheme} and the packages before it. */
@NullMarked
package io.fevq.codec.calibrated;

import org.jspecify.annotations.NullMarked;
