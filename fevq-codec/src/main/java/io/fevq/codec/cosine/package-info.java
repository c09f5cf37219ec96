/** The transform stage for signals and grids: lapped cosine transforms of tiles, and the variance of each part of their spectra. */
@NullMarked
package io.fevq.codec.cosine;

import org.jspecify.annotations.NullMarked;
