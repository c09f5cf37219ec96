/** The transform {@code dct}: lapped cosine transforms of tiles, and the variance of each part of their spectra. Uses {@code transform} and below. */
@NullMarked
package io.fevq.codec.transform.dct;

import org.jspecify.annotations.NullMarked;
