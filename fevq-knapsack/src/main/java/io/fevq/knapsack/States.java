package io.fevq.knapsack;

import java.math.BigInteger;
import java.util.function.IntPredicate;

/** Partial plans, none better than another in both cost and loss, by rising cost. Their totals are exact. */
final class States {
    private final Limbs costLimbs;
    private final Limbs lossLimbs;

    long[] costs = new long[0];
    long[] losses = new long[0];

    /** The {@link Trail} node of each state's earlier choices, and its option in the latest group or {@code -1}. */
    int[] nodes = new int[0];

    int[] options = new int[0];
    int size;

    States(Limbs costLimbs, Limbs lossLimbs) {
        this.costLimbs = costLimbs;
        this.lossLimbs = lossLimbs;
    }

    /** Becomes the single state of the given cost and no loss. */
    void start(BigInteger cost) {
        reserve(1);
        costLimbs.copy(costLimbs.of(cost), 0, costs, 0);
        nodes[0] = Trail.NONE;
        options[0] = -1;
        size = 1;
    }

    private void reserve(int count) {
        if (nodes.length < count) {
            int room = count + count / 4 + 16;
            costs = new long[room * costLimbs.width];
            losses = new long[room * lossLimbs.width];
            nodes = new int[room];
            options = new int[room];
        }
    }

    /** Becomes those of the source's states that pass the test after taking an option of the given cost and loss. */
    void extend(States source, long[] cost, long[] loss, int option, IntPredicate test) {
        reserve(source.size);
        size = 0;
        for (int i = 0; i < source.size; i++) {
            costLimbs.add(source.costs, i, cost, costs, size);
            lossLimbs.add(source.losses, i, loss, losses, size);
            nodes[size] = source.nodes[i];
            options[size] = option;
            size += test.test(size) ? 1 : 0;
        }
    }

    /** Becomes the undominated states of both lists. The first list wins ties. */
    void merge(States a, States b) {
        reserve(a.size + b.size);
        size = 0;
        for (int i = 0, j = 0; i < a.size || j < b.size; ) {
            int order = i == a.size ? 1 : j == b.size ? -1 : costLimbs.compare(a.costs, i, b.costs, j);
            boolean first = (order != 0 ? order : lossLimbs.compare(a.losses, i, b.losses, j)) <= 0;
            States from = first ? a : b;
            int index = first ? i++ : j++;
            if (size == 0 || lossLimbs.compare(from.losses, index, losses, size - 1) < 0) {
                costLimbs.copy(from.costs, index, costs, size);
                lossLimbs.copy(from.losses, index, losses, size);
                nodes[size] = from.nodes[index];
                options[size++] = from.options[index];
            }
        }
    }
}
