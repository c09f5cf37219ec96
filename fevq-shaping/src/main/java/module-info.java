/** Sets of sequences under a cost budget, and the quantiser and constellations built on them. */
module io.fevq.shaping {
    requires static transitive org.jspecify;
    requires transitive io.fevq.knapsack;
    requires com.fasterxml.jackson.core;

    exports io.fevq.shaping;
}
