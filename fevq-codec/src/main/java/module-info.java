/** Compresses numeric arrays to a size chosen in advance, and reads any rows back. */
module io.fevq.codec {
    requires static transitive org.jspecify;
    requires io.fevq.knapsack;

    exports io.fevq.codec;
}
