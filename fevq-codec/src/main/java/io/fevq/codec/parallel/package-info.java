/** Numbered tasks on several threads, in order and within a share of the heap. Uses no other package. */
@NullMarked
package io.fevq.codec.parallel;

import org.jspecify.annotations.NullMarked;
