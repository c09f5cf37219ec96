/** Shares a file's budget among its arrays and settles how each is stored. Uses {@code train} and below. */
@NullMarked
package io.fevq.codec.plan;

import org.jspecify.annotations.NullMarked;
