/** What all formats share: files read in place, temporary space, and the bytes carried beside the arrays. Uses no format. */
@NullMarked
package io.fevq.formats.io;

import org.jspecify.annotations.NullMarked;
