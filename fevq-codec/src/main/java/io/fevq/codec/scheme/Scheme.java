package io.fevq.codec.scheme;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.layout.Layout;

/** How an array's blocks are cut and coded: everything in its model section. Immutable. */
public interface Scheme {
    Layout layout();

    SchemeCode code();

    /** The name that users see. */
    default String label() {
        return code().label();
    }

    /** Writes the fields that follow the scheme's code. */
    void write(BitWriter out);

    /** The model section. */
    default byte[] toBytes() {
        BitWriter out = new BitWriter();
        layout().write(out);
        code().write(out);
        write(out);
        return out.toByteArray();
    }
}
