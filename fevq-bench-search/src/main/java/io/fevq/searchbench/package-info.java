/** The benchmark of top-k search, beside Lucene and Faiss. */
@NullMarked
package io.fevq.searchbench;

import org.jspecify.annotations.NullMarked;
