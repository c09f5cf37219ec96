/** Vector formats for Lucene 10.6. A segment holds each float field's model and its codes, and no floats. {@link io.fevq.lucene.FevqFlatVectorsFormat} scans
 * them, and {@link io.fevq.lucene.FevqHnswVectorsFormat} adds Lucene's graph. Both estimate scores from each code's <em>front</em>, and decode only the best. */
@NullMarked
package io.fevq.lucene;

import org.jspecify.annotations.NullMarked;
