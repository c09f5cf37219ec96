/** The bytes of a .fevq file: header, pages and sections. Uses {@code layout} and below. */
@NullMarked
package io.fevq.codec.file;

import org.jspecify.annotations.NullMarked;
