/** What the Python package needs to move whole arrays in one call. It is no API. */
@NullMarked
package io.fevq.python;

import org.jspecify.annotations.NullMarked;
