/** The transforms {@code rotate} and {@code none}, which take values as they follow one another. Uses {@code transform} and below. */
@NullMarked
package io.fevq.codec.transform.rotate;

import org.jspecify.annotations.NullMarked;
