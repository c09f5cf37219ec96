/** The values that return exactly: NaN, infinities, missing values and zero rows. */
@NullMarked
package io.fevq.codec.mask;

import org.jspecify.annotations.NullMarked;
