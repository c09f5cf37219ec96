package io.fevq.knapsack;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The options that states took in place of the base plan's, as a tree in which each node points to the one before. */
final class Trail {
    static final int NONE = -1;

    private int[] parents = new int[64];
    private int[] options = new int[64];
    private int size;
    private int sweepAt = 1 << 18;

    int add(int parent, int option) {
        if (size == parents.length) {
            parents = Arrays.copyOf(parents, size + size / 2);
            options = Arrays.copyOf(options, parents.length);
        }
        parents[size] = parent;
        options[size] = option;
        return size++;
    }

    int size() {
        return size;
    }

    /** Gives each state's latest option a node, and now and then drops the nodes that no state leads to. */
    void record(States states) {
        for (int i = 0; i < states.size; i++) {
            if (states.options[i] >= 0) {
                states.nodes[i] = add(states.nodes[i], states.options[i]);
            }
        }
        if (size > sweepAt) {
            sweep(states);
            sweepAt = Math.max(sweepAt, 2 * size);
        }
    }

    private void sweep(States states) {
        int[] moved = new int[size];
        for (int i = 0; i < states.size; i++) {
            for (int node = states.nodes[i]; node != NONE && moved[node] == 0; node = parents[node]) {
                moved[node] = 1;
            }
        }
        int kept = 0;
        for (int node = 0; node < size; node++) {
            if (moved[node] != 0) {
                parents[kept] = parents[node] == NONE ? NONE : moved[parents[node]];
                options[kept] = options[node];
                moved[node] = kept++;
            }
        }
        size = kept;
        for (int i = 0; i < states.size; i++) {
            states.nodes[i] = states.nodes[i] == NONE ? NONE : moved[states.nodes[i]];
        }
    }

    /** The options on the way to a node. */
    int[] optionsTo(int node) {
        return IntStream.iterate(node, at -> at != NONE, at -> parents[at])
                .map(at -> options[at])
                .toArray();
    }
}
