package io.fevq.codec.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.Fixtures;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContextCodesTest {
    private static BitReader reading(BitWriter out, int count) {
        BitReader in = new BitReader();
        in.open(out.toByteArray(), 0, out.toByteArray().length, NumberDecoder.overrun(count));
        return in;
    }

    @Property(tries = 100, seed = "1")
    void numbersOfAnySizeReturnInTheBitsPlanned(@ForAll long seed) {
        Random random = new Random(seed);
        int[] box = {1 + random.nextInt(4), 1 + random.nextInt(20), 1 + random.nextInt(50)};
        int count = box[0] * box[1] * box[2];
        double scale = Math.pow(2, random.nextDouble(-4, 40));
        long[] numbers = random.doubles(count)
                .mapToLong(share -> (long) Math.max(-0x1p46, Math.min(0x1p46, scale * Math.tan(Math.PI * share))))
                .toArray();
        short[] contexts = new short[count];
        Activity activity = new Activity();
        activity.start(box[0], box[1], box[2], 5, 1024);
        activity.contexts(numbers, 0, null, false, contexts);
        NumberEncoder encoder = new NumberEncoder();
        double planned = encoder.plan(numbers, contexts, count);
        BitWriter out = new BitWriter();
        encoder.write(numbers, contexts, count, out);
        assertThat((double) out.position()).isBetween(planned - 12, planned + 3);

        NumberDecoder decoder = new NumberDecoder();
        decoder.open(reading(out, count));
        long[] back = new long[count];
        activity.decode(decoder, back, 0, null, null);
        decoder.close();
        assertThat(back).isEqualTo(numbers);
    }

    @ParameterizedTest
    @CsvSource({"2, 0.02", "2, 0.5", "7, 0.3", "1000, 0.01"})
    void symbolsReturnNearTheirEntropy(int alphabet, double share) {
        Random random = new Random(1);
        int[] symbols = IntStream.range(0, 60_000)
                .map(i -> random.nextDouble() < share ? 1 + random.nextInt(alphabet - 1) : 0)
                .toArray();
        double entropy = -(share * Math.log(share / (alphabet - 1)) + (1 - share) * Math.log(1 - share)) / Math.log(2);
        NeighborCoder coder = new NeighborCoder();
        for (int width : new int[] {0, 300}) {
            coder.shape(width, 0);
            BitWriter out = new BitWriter();
            coder.encode(symbols, symbols.length, alphabet, null, out);
            assertThat((double) out.position() / symbols.length)
                    .isBetween(0.95 * entropy, 1.05 * entropy + (width == 0 ? 0.01 : 0.06));
            int[] back = new int[symbols.length];
            coder.decode(back, back.length, alphabet, null, reading(out, 0));
            assertThat(back).isEqualTo(symbols);
        }
    }

    @Test
    void theTrellisFindsTheNearestPathOfAll() {
        NumberEncoder rates = new NumberEncoder();
        rates.plan(new long[1], new short[1], 1);
        ZeroTrellis trellis = new ZeroTrellis();
        for (int round = 0; round < 6; round++) {
            float[] values = Fixtures.gaussian(7, round);
            long[] levels = new long[7];
            trellis.search(values, 1.2f, new short[7], 7, rates, 0, new long[7], levels);
            double found = distance(values, levels);
            double least = Double.POSITIVE_INFINITY;
            for (int code = 0; code < 78_125; code++) {
                int digits = code;
                trellis.walk(
                        IntStream.range(0, 7)
                                .mapToLong(i -> digits / (int) Math.pow(5, i) % 5 - 2)
                                .toArray(),
                        levels,
                        7);
                // The search never turns a value's sign round.
                least = IntStream.range(0, 7).anyMatch(i -> levels[i] * values[i] < 0)
                        ? least
                        : Math.min(least, distance(values, levels));
            }
            assertThat(found).isCloseTo(least, within(7 / 128.0));
        }
    }

    private static double distance(float[] values, long[] levels) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> Math.pow(1.2 * values[i] - levels[i], 2))
                .sum();
    }
}
