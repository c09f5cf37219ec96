/** The multiple-choice knapsack: one option per group, least total loss within a budget. */
module io.fevq.knapsack {
    requires static transitive org.jspecify;

    exports io.fevq.knapsack;
}
