/** What commands share: their base class, and the flags that several take. Uses {@code output}. */
@NullMarked
package io.fevq.cli.common;

import org.jspecify.annotations.NullMarked;
