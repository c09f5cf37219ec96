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
        int[] decoded = new int[count];
        AnsDecoder decoder = new AnsDecoder(KernelChoice.best(), decoded);
        decoder.start(in, interleaved);
        decoder.decode(in, table, 0, count / 3);
        decoder.decode(in, table, count / 3, count);
        assertThat(decoder.finish(in)).isEqualTo(payload);
        assertThat(decoded).isEqualTo(symbols);
    }

    @Property(tries = 60, seed = "2")
    void pairsComeBackAndCostAboutWhatTheirSymbolsTell(@ForAll long seed, @ForAll boolean outliers) {
        Random random = new Random(seed);
        double deviation = 0.7 + 3.6 * random.nextDouble();
        double[] weights = IntStream.range(-128, 128)
                .mapToDouble(symbol -> Math.exp(-Math.pow(symbol / deviation, 2) / 2))
                .toArray();
        double sum = Arrays.stream(weights).sum();
        int half = 4000 + random.nextInt(100);
        int[] symbols = new int[2 * half];
        for (int i = 0; i < symbols.length; i++) {
            int index = 0;
            for (double left = random.nextDouble() * sum; left > weights[index]; index++) {
                left -= weights[index];
            }
            symbols[i] = (index - 128) * (outliers && i % 50 == 0 ? 1 << random.nextInt(14) : 1);
        }
        PairTable table = new PairTable(weights, false);
        AnsEncoder encoder = new AnsEncoder(KernelChoice.best(), 2 * half);
        encoder.start(half, true, 77);
        encoder.prepend(table, symbols, 0, half);
        int bits = encoder.finish();
        BitWriter out = new BitWriter();
        encoder.writeTo(out);
        assertThat(out.position()).isEqualTo(bits);
        if (!outliers) {
            double information = Arrays.stream(symbols)
                    .mapToDouble(symbol -> Math.log(sum / weights[symbol + 128]) / Math.log(2))
                    .sum();
            assertThat((double) bits).isBetween(information, information + 48 + 0.01 * symbols.length);
        }

        BitReader in = new BitReader();
        in.open(out.toByteArray(), 0, (bits + 7) / 8, AnsDecoder.overrun(half));
        int[] decoded = new int[symbols.length];
        AnsDecoder decoder = new AnsDecoder(KernelChoice.best(), decoded);
        decoder.start(in, true);
        decoder.decode(in, table, 0, half);
        assertThat(decoder.finish(in)).isEqualTo(77);
        assertThat(decoded).isEqualTo(symbols);
    }
}
