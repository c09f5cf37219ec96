package io.fevq.shaping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.fevq.knapsack.Solver;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstellationTest {
    private static final Constellation LINK = Constellation.ofBits(8, 96, 168);

    private static double energy(int[] symbols, double[] gains) {
        return IntStream.range(0, gains.length)
                .mapToDouble(i -> Math.pow(symbols[i] / gains[i], 2))
                .sum();
    }

    @Test
    void theUsualLinkHasItsPublishedFigures() {
        assertThat(LINK.maxEnergy()).isEqualTo(1120);
        assertThat(LINK.shapingGainDb()).isCloseTo(1.11, within(0.005));
        assertThat(LINK.rateLoss()).isBetween(0.02, 0.03);
    }

    @Test
    void theAverageEnergyIsThatOfTheSequencesInUse() {
        double[] gains = {1, 0.7, 1.3, 0.9, 1};
        Constellation small = Constellation.ofEnergy(8, gains, 90);
        double mean = IntStream.range(0, 1 << small.bits())
                .mapToDouble(index -> energy(small.amplitudes(BigInteger.valueOf(index)), gains))
                .average()
                .orElseThrow();
        assertThat(small.averageEnergy()).isCloseTo(mean / 5, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"4, 7, 4", "6, 33, 40", "8, 96, 168", "8, 216, 374", "64, 20, 85", "64, 200, 850"})
    void bitsComeBackThroughSignedSymbols(int ask, int length, int bits) {
        Constellation constellation = Constellation.ofBits(ask, length, bits);
        Random random = new Random(1);
        byte[] sent = new byte[constellation.blockBits()];
        random.nextBytes(sent);
        byte[] back = new byte[sent.length];
        int[] symbols = new int[length];
        for (long at = 0; at < 8L * sent.length; at += constellation.blockBits()) {
            constellation.map(sent, at, symbols);
            assertThat(energy(symbols, Channel.flat(length))).isLessThanOrEqualTo(constellation.maxEnergy());
            assertThat(constellation.demap(symbols, back, at)).isTrue();
        }
        assertThat(back).isEqualTo(sent);
    }

    @Test
    void aSequenceBeyondThoseInUseIsReported() {
        int[] last = LINK.amplitudes(LINK.count().subtract(BigInteger.ONE));
        assertThat(LINK.demap(last, new byte[33], 0)).isFalse();
        Arrays.fill(last, 7);
        assertThat(LINK.demap(last, new byte[33], 0)).isFalse();
    }

    @Property(tries = 40, seed = "1")
    void theNearestPointIsThatOfBruteForce(@ForAll long seed, @ForAll boolean flat) {
        Random random = new Random(seed);
        double[] gains = flat ? Channel.flat(4) : random.doubles(4, 0.6, 1.5).toArray();
        double[] received = random.doubles(4, -8, 8).toArray();
        ToDoubleFunction<int[]> distance = point -> IntStream.range(0, 4)
                .mapToDouble(i -> Math.pow(point[i] - received[i], 2))
                .sum();
        double least = IntStream.range(0, 4096)
                .mapToObj(code -> IntStream.range(0, 4)
                        .map(i -> 2 * (code >> 3 * i & 7) - 7)
                        .toArray())
                .filter(point -> energy(point, gains) <= 44)
                .mapToDouble(distance)
                .min()
                .orElseThrow();
        assertThat(distance.applyAsDouble(Constellation.ofEnergy(8, gains, 44).nearest(received, Solver.exact())))
                .isCloseTo(least, within(1e-9));
    }

    @Test
    void knowingTheGainsSavesEnergyOnAChannelThatIsNotFlat() {
        double[] gains =
                IntStream.range(0, 48).mapToDouble(i -> Math.pow(0.97, i)).toArray();
        Constellation aware = Constellation.ofBits(16, gains, 84);
        Constellation unaware = Constellation.ofBits(16, 48, 84);
        Random random = new Random(1);
        double[] spent = new double[2];
        for (int block = 0; block < 300; block++) {
            BigInteger index = new BigInteger(84, random);
            assertThat(energy(aware.amplitudes(index), gains)).isLessThanOrEqualTo(aware.maxEnergy() + 1e-6);
            spent[0] += energy(aware.amplitudes(index), gains);
            spent[1] += energy(unaware.amplitudes(index), gains);
        }
        assertThat(10 * Math.log10(spent[1] / spent[0])).isGreaterThan(1);
    }

    @Test
    void theUniformCurveMatchesItsClosedForm() {
        Simulation simulation = LINK.simulate(20, 3000, 1, Solver.exact());
        // 2 (1 - 1/M) Q(1 / sigma), with Q integrated numerically.
        double threshold = Math.sqrt(100 / 21.0);
        double tail = IntStream.range(0, 100_000)
                        .mapToDouble(i -> Math.exp(-Math.pow(threshold + (i + 0.5) * 1e-4, 2) / 2))
                        .sum()
                * 1e-4
                / Math.sqrt(2 * Math.PI);
        Simulation.Rate uniform = simulation.symbolErrors(Simulation.Link.UNIFORM);
        assertThat(1.75 * tail).isBetween(uniform.low(), uniform.high());
        assertThat(simulation.blockErrors(Simulation.Link.NEAREST).errors())
                .isLessThan(simulation.blockErrors(Simulation.Link.PER_SYMBOL).errors());
        assertThat(LINK.simulate(20, 3000, 1, Solver.exact()).symbolErrors(Simulation.Link.UNIFORM))
                .isEqualTo(uniform);
    }

    @Test
    void badInputIsRefusedWithTheCause() {
        Constellation small = Constellation.ofEnergy(8, 4, 28);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Constellation.ofEnergy(8, 4, 3))
                .withMessageContaining("empty");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Constellation.ofBits(8, 4, 9))
                .withMessageContaining("0 to 8 bits");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> small.amplitudes(BigInteger.valueOf(19)))
                .withMessageContaining("the last is 18");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> small.index(new int[] {1, 2, 1, 1}))
                .withMessageContaining("amplitude 2 is 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> small.index(new int[] {7, 1, 1, 1}))
                .withMessageContaining("over the bound");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> small.nearest(new double[] {1, Double.NaN, 1, 1}, Solver.exact()))
                .withMessageContaining("NaN");
    }
}
