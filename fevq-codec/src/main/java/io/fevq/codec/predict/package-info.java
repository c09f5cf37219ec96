/** Whole numbers on a grid or in a signal, coded as what a linear prediction from their decoded neighbours leaves. Uses {@code context} and below. */
@NullMarked
package io.fevq.codec.predict;

import org.jspecify.annotations.NullMarked;
