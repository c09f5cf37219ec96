package io.fevq.cli.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.fevq.codec.Compressor;
import io.fevq.formats.FormatException;
import io.fevq.formats.Remedy;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class FaultsTest {
    @Test
    void aRefusalIsTheInputsFault() {
        Throwable refusal = catchThrowableOfType(IllegalArgumentException.class, () -> Compressor.atBits(-1));
        assertThat(Faults.describe(refusal, "in.npy"))
                .startsWith("in.npy: the bits")
                .doesNotContain("bug");
    }

    @Test
    void whatTheJdkThrowsIsOurBug() {
        for (Throwable fault : List.of(
                catchThrowableOfType(IllegalArgumentException.class, () -> new ArrayList<String>(-1)),
                catchThrowableOfType(
                        NoSuchElementException.class, () -> Optional.empty().orElseThrow()),
                new IllegalStateException("broken"),
                new StackOverflowError())) {
            assertThat(Faults.describe(fault, "in.npy"))
                    .contains("a bug in fevq, not a fault in in.npy", "FEVQ_DEBUG=1");
        }
    }

    @Test
    void adviceGetsItsFlag() {
        assertThat(Faults.describe(new FormatException("a.csv", "it is ambiguous; " + Remedy.DECIMAL_MARK), null))
                .isEqualTo("a.csv: it is ambiguous; give the decimal mark with --decimal-mark");
    }
}
