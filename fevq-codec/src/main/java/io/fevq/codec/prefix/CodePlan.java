package io.fevq.codec.prefix;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Trellis;
import java.util.List;
import java.util.stream.Stream;

/**
 * The layout of a model's codes.
 *
 * @param words the length of the prefix, in words of 64 bits; short codes have none
 * @param profiles by {@link Head#profile}
 */
public record CodePlan(int width, int bytes, Trellis trellis, int words, Heads heads, List<Profile> profiles) {
    static final int PROFILES = 4;

    /** The longest prefix that leaves a scan a whole word to read the head from. */
    static int mostWords(int bytes) {
        return Math.max(0, bytes / Long.BYTES - 1);
    }

    /** What the prefix and the tail of a code with that profile have together. */
    int budget(int profile) {
        return 8 * bytes - heads.bits(profile);
    }

    public void write(BitWriter out) {
        out.unsigned(trellis.memory());
        out.unsigned(words);
        heads.writeFields(out);
        profiles.forEach(profile -> profile.write(out));
    }

    public static CodePlan read(BitReader in, int width, int bytes) {
        Trellis trellis = new Trellis(in.unsigned(2, 8, "the trellis's memory"), true);
        int words = in.unsigned(0, mostWords(bytes), "the prefix's length");
        Heads heads = Heads.readFields(in, width, words > 0);
        MalformedException.require(heads.bits(Head.PLAIN) <= 8 * bytes, "a head is longer than a code");
        List<Profile> profiles =
                Stream.generate(() -> Profile.read(in, width)).limit(PROFILES).toList();
        MalformedException.require(
                profiles.stream().allMatch(profile -> profile.prefixBits() == Long.SIZE * words),
                "the cells do not fill the prefix");
        return new CodePlan(width, bytes, trellis, words, heads, profiles);
    }
}
