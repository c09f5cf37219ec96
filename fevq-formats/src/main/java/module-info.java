/** Reads and writes other programs' files as arrays or as rows of a table. */
module io.fevq.formats {
    requires static transitive org.jspecify;
    requires transitive io.fevq.codec;
    requires com.fasterxml.jackson.core;
    requires de.siegmar.fastcsv;
    requires org.apache.commons.compress;

    exports io.fevq.formats;
}
