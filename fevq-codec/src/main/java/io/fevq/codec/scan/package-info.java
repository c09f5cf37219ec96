/** Top-k search from codes. A scan reads each code's <em>front</em>, its prefix and head, and counts bits against a <em>probe</em> made
 * from the query. That gives an estimate with a known error, and only codes that could be among the nearest are decoded and scored. The Lucene format builds on
 * the public classes here, which are not API. Uses {@code vector} and the packages before it. */
@NullMarked
package io.fevq.codec.scan;

import org.jspecify.annotations.NullMarked;
