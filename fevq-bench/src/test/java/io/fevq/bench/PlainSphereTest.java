package io.fevq.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.shaping.Constellation;
import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;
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

    @Test
    void signsFollowTheIndexInBoth() {
        byte[] sent = new byte[33];
        new Random(1).nextBytes(sent);
        int[] ours = new int[96];
        int[] theirs = new int[96];
        PlainSphere plain = new PlainSphere(8, 96, 1120);
        Constellation.ofBits(8, 96, 168).map(sent, 0, ours);
        plain.map(sent, theirs);
        byte[] back = new byte[33];
        plain.demap(ours, back);
        assertThat(ours).isEqualTo(theirs);
        assertThat(back).isEqualTo(sent);
    }
}
