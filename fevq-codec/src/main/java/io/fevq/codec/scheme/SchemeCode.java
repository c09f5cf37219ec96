package io.fevq.codec.scheme;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bits.MalformedException;
import java.util.Locale;

/** The number by which a model section names its scheme. A number never changes its meaning. */
public enum SchemeCode {
    ROTATE(0, FormatVersion.V1),
    NONE(1, FormatVersion.V1),
    PCA(2, FormatVersion.V1),
    DCT(3, FormatVersion.V1),
    QUANTIZER(4, FormatVersion.V1),
    MODEL(5, FormatVersion.V1),
    LIMITED(6, FormatVersion.V2),
    SLICED(7, FormatVersion.V2),
    WAVELET(8, FormatVersion.V2),
    PREDICTED(9, FormatVersion.V2),
    CORRECTED(10, FormatVersion.V2),
    PALETTE(11, FormatVersion.V2),
    RAMP(12, FormatVersion.V2),
    CALIBRATED(13, FormatVersion.V2);

    private final int number;
    private final FormatVersion since;

    SchemeCode(int number, FormatVersion since) {
        this.number = number;
        this.since = since;
    }

    /** The name that users see. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public void write(BitWriter out) {
        out.unsigned(number);
    }

    /** Reads a number, and refuses one that the version does not have. */
    public static SchemeCode read(BitReader in, FormatVersion version) {
        long number = in.unsigned();
        for (SchemeCode code : values()) {
            if (code.number == number && version.isAtLeast(code.since)) {
                return code;
            }
        }
        throw new MalformedException("the scheme " + number + " is unknown");
    }
}
