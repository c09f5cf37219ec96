package io.fevq.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.shaping.Constellation;
import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainSphereTest {
    @ParameterizedTest
    @CsvSource({"4, 50, 170", "8, 96, 1120", "8, 216, 2376", "32, 40, 6000"})
    void theLibraryMapsAsThePlainVersionDoes(int ask, int length, int maxEnergy) {
        Constellation link = Constellation.ofEnergy(ask, length, maxEnergy);
        PlainSphere plain = new PlainSphere(ask, length, maxEnergy);
        Random random = new Random(1);
        int[] expected = new int[length];
        for (int block = 0; block < 200; block++) {
            BigInteger index = new BigInteger(link.bits(), random);
            plain.map(index, expected);
            assertThat(link.amplitudes(index)).isEqualTo(expected);
            assertThat(link.index(expected)).isEqualTo(plain.demap(expected)).isEqualTo(index);
        }
    }
}
