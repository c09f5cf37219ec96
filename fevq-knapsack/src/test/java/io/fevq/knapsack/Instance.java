package io.fevq.knapsack;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small problem in plain decimals, with a brute-force answer that shares no code with the solvers. */
record Instance(BigDecimal[][] costs, BigDecimal[][] losses, BigDecimal budget) {
    /** Ties, duplicates, dominated options, zeros and negatives; by turns tiny integers, decimals, and very wide numbers. */
    static Instance random(long seed) {
        Random random = new Random(seed);
        int groups = 1 + random.nextInt(6);
        int costKind = random.nextInt(4);
        int lossKind = random.nextInt(4);
        BigDecimal[][] costs = new BigDecimal[groups][];
        BigDecimal[][] losses = new BigDecimal[groups][];
        BigDecimal budget = BigDecimal.ZERO;
        for (int group = 0; group < groups; group++) {
            int options = 1 + random.nextInt(5);
            costs[group] = Stream.generate(() -> number(random, costKind))
                    .limit(options)
                    .toArray(BigDecimal[]::new);
            losses[group] = Stream.generate(() -> number(random, lossKind))
                    .limit(options)
                    .toArray(BigDecimal[]::new);
            budget = budget.add(costs[group][random.nextInt(options)]);
        }
        return new Instance(
                costs,
                losses,
                random.nextBoolean()
                        ? budget
                        : budget.add(number(random, costKind).abs()));
    }

    private static BigDecimal number(Random random, int kind) {
        return switch (kind) {
            case 0 -> BigDecimal.valueOf(random.nextInt(9) - 2);
            case 1 -> BigDecimal.valueOf(random.nextInt(2000) - 200, random.nextInt(3));
            case 2 -> BigDecimal.valueOf(random.nextDouble() * Math.pow(10, random.nextInt(24) - 12));
            default ->
                BigDecimal.valueOf(random.nextInt(4)).scaleByPowerOfTen(25).add(BigDecimal.valueOf(random.nextInt(5)));
        };
    }

    Problem problem() {
        Problem.Builder builder = Problem.builder();
        for (int option = 0; option < 5; option++) {
            for (int group = 0; group < costs.length; group++) {
                if (option < costs[group].length) {
                    builder.add(group, costs[group][option], losses[group][option]);
                }
            }
        }
        return builder.build();
    }

    static BigDecimal total(BigDecimal[][] numbers, int[] choices) {
        return IntStream.range(0, choices.length)
                .mapToObj(group -> numbers[group][choices[group]])
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    List<int[]> plans() {
        List<int[]> plans = List.of(new int[costs.length]);
        for (int group = 0; group < costs.length; group++) {
            List<int[]> longer = new ArrayList<>();
            for (int[] plan : plans) {
                for (int option = 0; option < costs[group].length; option++) {
                    plan[group] = option;
                    longer.add(plan.clone());
                }
            }
            plans = longer;
        }
        return plans;
    }

    BigDecimal optimum(BigDecimal limit) {
        return plans().stream()
                .filter(plan -> total(costs, plan).compareTo(limit) <= 0)
                .map(plan -> total(losses, plan))
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }
}
