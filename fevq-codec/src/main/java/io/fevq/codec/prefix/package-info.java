/** The code of a single vector in version 2: a raw <em>prefix</em> that a scan can read, a <em>head</em> with the step, and an entropy-coded
 * <em>tail</em>. The prefix names a <em>cell</em> for each coefficient, one of 2, 4 or 8 equally likely ranges of its value. Those bits are taken out of the
 * entropy code rather than added to it, so they cost nothing. Uses {@code search} and the packages before it. */
@NullMarked
package io.fevq.codec.prefix;

import org.jspecify.annotations.NullMarked;
