/** What every transform does: it turns a block of values into runs of coefficients of known variance. Uses {@code values} and below, and none of its own subpackages. */
@NullMarked
package io.fevq.codec.transform;

import org.jspecify.annotations.NullMarked;
