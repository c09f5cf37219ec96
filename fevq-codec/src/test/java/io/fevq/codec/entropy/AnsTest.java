package io.fevq.codec.entropy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.KernelChoice;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class AnsTest {
    @Property(tries = 100, seed = "1")
    void symbolsComeBackAtAboutTheirInformation(
            @ForAll long seed, @ForAll boolean interleaved, @ForAll @IntRange(min = 1, max = 6000) int count) {
        Random random = new Random(seed);
        double deviation = 0.3 + 10 * random.nextDouble();
        double[] weights = IntStream.range(-128, 128)
                .mapToDouble(symbol -> Math.exp(-Math.pow(symbol / deviation, 2) / 2))
                .toArray();
        Frequencies frequencies = Frequencies.of(-128, weights);
        AnsTable table = new AnsTable(frequencies);
        int[] symbols = IntStream.range(0, count)
                .map(i -> (int) Math.rint(random.nextGaussian() * deviation * (random.nextInt(200) == 0 ? 1000 : 1)))
                .toArray();
        int split = random.nextInt(count);
        int payload = random.nextInt(4096);

        AnsEncoder encoder = new AnsEncoder(KernelChoice.best(), count);
        encoder.start(count, interleaved, payload);
        encoder.prepend(table, symbols, split, count, 0);
        encoder.prepend(table, symbols, 0, split, 0);
        int bits = encoder.finish();
        BitWriter out = new BitWriter();
        out.write(5, 3);
        encoder.writeTo(out);
        assertThat(out.position()).isEqualTo(3 + bits);
        assertThat((double) bits)
                .isCloseTo(
                        Arrays.stream(symbols).mapToDouble(frequencies::cost).sum() + (interleaved ? 48 : 12),
                        within(6 + count / 200.0));

        byte[] code = out.toByteArray();
        BitReader in = new BitReader();
        in.open(code, 0, code.length, AnsDecoder.overrun(count));
        assertThat(in.read(3)).isEqualTo(5);
        int[] decoded = new int[count + AnsDecoder.INTERLEAVED];
        AnsDecoder decoder = new AnsDecoder(decoded);
        decoder.start(in, interleaved);
        decoder.decode(in, table, 0, count / 3);
        decoder.decode(in, table, count / 3, count);
        assertThat(decoder.finish(in, count)).isEqualTo(payload);
        assertThat(Arrays.copyOf(decoded, count)).isEqualTo(symbols);
    }
}
