/** The transform {@code pca}: rows in the basis of their principal directions. Uses {@code transform.rotate} and below. */
@NullMarked
package io.fevq.codec.transform.pca;

import org.jspecify.annotations.NullMarked;
