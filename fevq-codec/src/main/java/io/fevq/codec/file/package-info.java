/** The bytes of a .fevq file. */
@NullMarked
package io.fevq.codec.file;

import org.jspecify.annotations.NullMarked;
