/** Compresses numeric arrays to a size chosen in advance, and reads any rows back. */
@SuppressWarnings("module")
module io.fevq.codec {
    requires static transitive org.jspecify;
    requires transitive io.fevq.shaping;
    requires ejml.core;
    requires ejml.ddense;

    exports io.fevq.codec;
    exports io.fevq.codec.scan to
            io.fevq.lucene;
}
