/** Arrays go through {@link io.fevq.formats.ArrayFile}, and CSV rows through {@link io.fevq.formats.Table}. */
@NullMarked
package io.fevq.formats;

import org.jspecify.annotations.NullMarked;
