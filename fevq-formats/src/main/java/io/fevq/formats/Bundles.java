package io.fevq.formats;

import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solution;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A problem under pins and ties. Tied groups become one <em>bundle</em>, whose options are those that they all have, with the sums of their costs
 * and losses. A pin leaves a bundle one option. Every plan of the bundles is an allowed plan of the groups and the other way round, so an optimum stays proven.
 */
final class Bundles {
    /** Stands for the option of taking nothing. No cell is empty. */
    static final String NOTHING = "";

    final Problem problem;
    private final int[] bundleOf;

    /** For each group that is pinned or tied: its own option for each of its bundle's. */
    private final Map<Integer, int[]> ownOptions = new HashMap<>();

    /**
     * Bundles the groups of a problem.
     *
     * @param options the options' names, for the groups that are pinned or tied
     * @param ties the label of each tied group
     */
    Bundles(
            Problem whole,
            List<String> groups,
            Map<Integer, List<String>> options,
            Map<Integer, String> ties,
            Map<Integer, String> pins,
            Table table)
            throws FormatException {
        Map<String, List<Integer>> tied = new HashMap<>();
        new TreeMap<>(ties)
                .forEach((group, label) ->
                        tied.computeIfAbsent(label, key -> new ArrayList<>()).add(group));
        bundleOf = new int[whole.groups()];
        Problem.Builder builder = Problem.builder();
        for (int group = 0, bundle = 0; group < bundleOf.length; group++) {
            List<Integer> members = tied.getOrDefault(ties.get(group), List.of(group));
            if (members.get(0) != group) {
                bundleOf[group] = bundleOf[members.get(0)];
                continue;
            }
            if (options.containsKey(group)) {
                restrict(members, groups, options, pins, table);
            }
            int[] own = ownOptions.get(group);
            for (int option = 0; option < (own == null ? whole.options(group) : own.length); option++) {
                BigDecimal cost = BigDecimal.ZERO;
                BigDecimal loss = BigDecimal.ZERO;
                for (int member : members) {
                    cost = cost.add(whole.cost(member, own(member, option)));
                    loss = loss.add(whole.loss(member, own(member, option)));
                }
                builder.add(bundle, cost, loss);
            }
            bundleOf[group] = bundle++;
        }
        problem = builder.build();
    }

    private void restrict(
            List<Integer> members,
            List<String> groups,
            Map<Integer, List<String>> options,
            Map<Integer, String> pins,
            Table table)
            throws FormatException {
        Set<String> common = new LinkedHashSet<>(options.getOrDefault(members.get(0), List.of()));
        members.forEach(member -> common.retainAll(new HashSet<>(options.getOrDefault(member, List.of()))));
        boolean shared = common.stream().anyMatch(option -> !option.equals(NOTHING));
        members.stream()
                .filter(pins::containsKey)
                .forEach(member -> common.retainAll(Set.of(Objects.requireNonNull(pins.get(member)))));
        if (!shared || common.isEmpty()) {
            throw table.refusal("the tied groups "
                    + members.stream()
                            .limit(10)
                            .map(member -> "\"" + groups.get(member) + "\"")
                            .collect(Collectors.joining(", "))
                    + " have no option in common" + (shared ? " that their pins allow" : ""));
        }
        for (int member : members) {
            Map<String, Integer> places = new HashMap<>();
            options.getOrDefault(member, List.of()).forEach(option -> places.put(option, places.size()));
            ownOptions.put(
                    member,
                    common.stream()
                            .mapToInt(option -> places.getOrDefault(option, 0))
                            .toArray());
        }
    }

    private int own(int group, int option) {
        int[] own = ownOptions.get(group);
        return own == null ? option : own[option];
    }

    /** A group's option in a plan of the bundles. */
    int choice(Solution solution, int group) {
        return own(group, solution.choice(bundleOf[group]));
    }
}
