/** CSV and TSV files, as rows of text and as arrays. Uses {@code io}. */
@NullMarked
package io.fevq.formats.table;

import org.jspecify.annotations.NullMarked;
