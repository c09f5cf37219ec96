package io.fevq.codec.minimal.adaptive;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Bytes;
import io.fevq.codec.minimal.Feature;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Reads signed numbers, each under the table that its expectation chooses. */
public final class NumberCode {
    private record Octave(int scale, int shape, int slope) {}

    private final Set<Feature> met;
    private final Bits in;
    private final Octave[] octaves;
    private final RangeCode tokens;
    private final Map<TokenTable.Key, TokenTable> tables = new HashMap<>();

    public NumberCode(Bits in, Set<Feature> met) {
        this.met = met;
        this.in = in;
        octaves = new Octave[in.u() + 1];
        Octave last = new Octave(-18, 1, 0);
        int b = 0;
        for (int o = 0; o < octaves.length; o++) {
            if (in.flag()) {
                int expected = Math.min(13, last.scale + 3 * (Math.min(o, 8) - Math.min(b, 8)));
                last = new Octave(expected + in.s(), last.shape + in.s(), (int) in.bits(1));
                octaves[o] = last;
                b = o;
            }
        }
        tokens = new RangeCode(in);
    }

    public long next(long expectation, boolean odd) {
        int octave = expectation < 8 ? 0 : Bits.length(expectation) - 4;
        int quarter = expectation < 8 ? 0 : (int) (expectation >> (octave + 1) & 3);
        int rawBits = Math.max(0, octave - 8);
        long token = readToken(table(octave, quarter, odd));
        if (rawBits == 0) {
            return token > 0 && in.flag() ? -token : token;
        }
        met.add(Feature.TOKEN_RAW_BITS);
        long magnitude = (token << rawBits) + in.bits(rawBits);
        return in.flag() ? -1 - magnitude : magnitude;
    }

    public void finish() {
        tokens.finish();
    }

    private TokenTable table(int number, int quarter, boolean odd) {
        Bytes.require(number < octaves.length && octaves[number] != null, "an octave that is described");
        Octave octave = octaves[number];
        TokenTable.Cells plain = odd ? TokenTable.Cells.ODD : TokenTable.Cells.EVEN;
        int scale = Math.min(13, octave.scale + octave.slope * quarter);
        return tables.computeIfAbsent(
                new TokenTable.Key(octave.shape, scale, number > 8 ? TokenTable.Cells.RAW : plain), TokenTable::new);
    }

    private long readToken(TokenTable table) {
        long token = table.read(tokens);
        if (token == table.escape()) {
            met.add(Feature.TOKEN_ESCAPE);
            token += in.u(0);
            if (token == 40) {
                met.add(Feature.SECOND_TOKEN_ESCAPE);
                token += in.u(0);
            }
        }
        return token;
    }
}
