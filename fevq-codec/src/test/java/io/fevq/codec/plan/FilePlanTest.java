package io.fevq.codec.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.ArraySource;
import io.fevq.codec.BudgetTooSmallException;
import io.fevq.codec.Dataset;
import io.fevq.codec.Effort;
import io.fevq.codec.Fixtures;
import io.fevq.codec.Transform;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Spool;
import io.fevq.codec.file.Storage;
import io.fevq.codec.kernel.ScalarKernels;
import io.fevq.codec.parallel.Progress;
import io.fevq.codec.stream.Settings;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class FilePlanTest {
    private static List<Entry> plan(Goal goal, ToDoubleFunction<String> weights, ArraySource... arrays)
            throws IOException {
        Settings settings = Settings.of(Effort.DEFAULT, Transform.AUTO, 1, ScalarKernels.INSTANCE);
        try (Spool spool = new Spool();
                Spool results = new Spool()) {
            FilePlan plan = FilePlan.of(
                    Dataset.of(arrays),
                    goal,
                    weights,
                    Dataset.of(),
                    new Job(settings, spool, results, new Progress(0, done -> {}), false));
            if (goal instanceof Goal.Size size) {
                assertThat(plan.header().fileBytes()).isBetween(size.bytes() - 100, size.bytes());
            }
            return plan.header().entries();
        }
    }

    private static ArraySource noise(String name, int values) {
        return ArraySource.of(name, Fixtures.gaussian(values, name.hashCode()), values / 100, 100);
    }

    @Test
    void ratesDifferByHalfTheLogarithmOfTheWeights() throws IOException {
        List<Entry> entries = plan(
                new Goal.Size(150_000), name -> name.equals("a") ? 64 : 1, noise("a", 100_000), noise("b", 200_000));
        assertThat(8.0 * entries.get(0).bytes() / 100_000).isCloseTo(6, within(0.05));
        assertThat(8.0 * entries.get(1).bytes() / 200_000).isCloseTo(3, within(0.05));
    }

    @Test
    void whatAConstantLeavesGoesToTheOthers() throws IOException {
        List<Entry> entries = plan(
                new Goal.Rate(2),
                name -> 1,
                ArraySource.of("ones", Fixtures.floats(100_000, i -> 1)),
                noise("b", 100_000));
        assertThat(entries.get(0).storage()).isEqualTo(Storage.CONSTANT);
        assertThat(8.0 * entries.get(1).bytes() / 100_000).isCloseTo(4, within(0.01));
    }

    @Test
    void theLeastSizeThatARefusalNamesIsTheLeast() throws IOException {
        ArraySource array = noise("a", 100_000);
        long least = catchThrowableOfType(BudgetTooSmallException.class, () -> plan(new Goal.Size(0), name -> 1, array))
                .leastBytes();
        assertThat(plan(new Goal.Size(least), name -> 1, array)).hasSize(1);
        assertThatThrownBy(() -> plan(new Goal.Size(least - 1), name -> 1, array))
                .isInstanceOf(BudgetTooSmallException.class);
    }
}
