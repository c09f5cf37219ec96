/**
 * A {@link io.fevq.shaping.ShapedSet} is all sequences whose costs stay within a budget. A {@link
 * io.fevq.shaping.Quantizer} gives its symbols levels, and a {@link io.fevq.shaping.Constellation} amplitudes.
 */
@NullMarked
package io.fevq.shaping;

import org.jspecify.annotations.NullMarked;
