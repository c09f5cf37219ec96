package io.fevq.knapsack;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Groups of options, each option with a cost and a loss. A plan takes exactly one option from every group. To
 * maximise a value, give its negative as the loss.
 *
 * <p>Groups may differ in size, and numbers may be zero or negative. Instances are immutable and thread-safe.
 */
public final class Problem {
    private static final double MAX_LOSS = 1e150;

    /** Group g owns the options from {@code starts[g]} up to {@code starts[g + 1]}. */
    final int[] starts;

    final Costs costs;

    /** The losses to double precision. They guide the search; {@link #exactLosses} decides. */
    final double[] losses;

    private final @Nullable Column decimalLosses;

    Problem(int[] starts, Costs costs, double[] losses, @Nullable Column decimalLosses) {
        this.starts = starts;
        this.costs = costs;
        this.losses = losses;
        this.decimalLosses = decimalLosses;
    }

    /**
     * Makes a problem from parallel arrays that list the options group by group. The arrays are copied.
     *
     * @throws IllegalArgumentException if a group is empty, the lengths disagree, or a loss is not under 1e150 in size
     */
    public static Problem of(int[] groupSizes, long[] costs, double[] losses) {
        int[] starts = startsOf(groupSizes);
        int options = starts[groupSizes.length];
        if (costs.length != options) {
            throw new IllegalArgumentException("the groups have " + options + " options, not " + costs.length);
        }
        Costs checked = Costs.of(starts, new Column.Integers(costs.clone(), BigDecimal.ONE));
        return new Problem(starts, checked, checkedLosses(losses, options), null);
    }

    /** Starts a problem whose numbers are exact decimals and whose options come in any order. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a problem with these groups and costs and other losses, which is cheaper than making it afresh. */
    public Problem withLosses(double[] losses) {
        return new Problem(starts, costs, checkedLosses(losses, this.losses.length), null);
    }

    /** Returns the number of groups. */
    public int groups() {
        return starts.length - 1;
    }

    /** Returns the number of options in a group. */
    public int options(int group) {
        return starts[group + 1] - starts[group];
    }

    /** Returns the cost of an option, counted from 0 within its group. */
    public BigDecimal cost(int group, int option) {
        return costs.exact().value(costs.exact().units(starts[group] + Objects.checkIndex(option, options(group))));
    }

    /** Returns the loss of an option, counted from 0 within its group. */
    public BigDecimal loss(int group, int option) {
        int index = starts[group] + Objects.checkIndex(option, options(group));
        return decimalLosses == null ? new BigDecimal(losses[index]) : decimalLosses.value(decimalLosses.units(index));
    }

    /** Returns, for each group, the options on its lower convex hull by rising cost. Only they appear in the linear relaxation. */
    public int[][] hulls() {
        Hulls hulls = new Hulls(this);
        int[][] options = new int[groups()][];
        Arrays.setAll(
                options,
                group -> Arrays.stream(hulls.options, hulls.starts[group], hulls.starts[group + 1])
                        .map(option -> option - starts[group])
                        .toArray());
        return options;
    }

    /** The exact losses. For a problem made of doubles this scans them, so callers keep the result. */
    Column exactLosses() {
        return decimalLosses != null ? decimalLosses : Column.Doubles.of(losses);
    }

    /** Compares two options' losses exactly. */
    int compareLosses(int a, int b) {
        if (losses[a] != losses[b]) {
            return losses[a] < losses[b] ? -1 : 1;
        }
        return decimalLosses == null ? 0 : decimalLosses.units(a).compareTo(decimalLosses.units(b));
    }

    /** Compares the costs of two options of one group exactly. */
    int compareCosts(int a, int b) {
        int order = Long.compare(costs.excess()[a], costs.excess()[b]);
        return order != 0 || costs.shift() == 0
                ? order
                : costs.exact().units(a).compareTo(costs.exact().units(b));
    }

    private static int[] startsOf(int[] groupSizes) {
        int[] starts = new int[groupSizes.length + 1];
        for (int group = 0; group < groupSizes.length; group++) {
            if (groupSizes[group] < 1) {
                throw new IllegalArgumentException("group " + group + " has no option");
            }
            starts[group + 1] = Math.addExact(starts[group], groupSizes[group]);
        }
        return starts;
    }

    private static double[] checkedLosses(double[] losses, int options) {
        if (losses.length != options) {
            throw new IllegalArgumentException("the groups have " + options + " options, not " + losses.length);
        }
        double[] copy = losses.clone();
        for (int i = 0; i < options; i++) {
            if (!(Math.abs(copy[i]) < MAX_LOSS)) {
                throw new IllegalArgumentException("loss " + i + " is " + copy[i] + "; it must be under 1e150 in size");
            }
        }
        return copy;
    }

    /** Collects options one at a time. Not thread-safe. */
    public static final class Builder {
        private final DecimalColumn costs = new DecimalColumn();
        private final DecimalColumn losses = new DecimalColumn();
        private int[] groupOf = new int[16];
        private int size;
        private int groups;

        private Builder() {}

        /**
         * Adds an option to a group. Groups are numbered from 0 without gaps, and the options of each in the order
         * they are added.
         *
         * @throws IllegalArgumentException if a number has over 100 digits or 450 decimals, or reaches 1e150
         */
        public Builder add(int group, BigDecimal cost, BigDecimal loss) {
            Objects.checkIndex(group, Integer.MAX_VALUE - 8);
            BigDecimal checkedLoss = DecimalColumn.checked(loss);
            costs.add(DecimalColumn.checked(cost));
            losses.add(checkedLoss);
            if (size == groupOf.length) {
                groupOf = Arrays.copyOf(groupOf, size + size / 2);
            }
            groupOf[size++] = group;
            groups = Math.max(groups, group + 1);
            return this;
        }

        /** Returns the problem made of the options added so far. */
        public Problem build() {
            if (groups > size) {
                throw new IllegalArgumentException(
                        "groups are numbered up to " + (groups - 1) + ", so with " + size + " options some have none");
            }
            int[] filled = new int[groups];
            for (int i = 0; i < size; i++) {
                filled[groupOf[i]]++;
            }
            int[] starts = startsOf(filled);
            int[] order = new int[size];
            for (int i = size - 1; i >= 0; i--) {
                order[starts[groupOf[i]] + --filled[groupOf[i]]] = i;
            }
            Column exact = losses.arranged(order);
            return new Problem(starts, Costs.of(starts, costs.arranged(order)), nearestDoubles(exact), exact);
        }

        /** Rounds monotonically, so that unequal doubles order as their decimals do. */
        private double[] nearestDoubles(Column exact) {
            double[] doubles = new double[size];
            int scale = exact.unit().scale();
            double unit = exact.unit().doubleValue();
            for (int i = 0; i < size; i++) {
                if (scale > 140) {
                    doubles[i] = new BigDecimal(exact.units(i), scale).doubleValue();
                } else {
                    doubles[i] = unit
                            * (exact instanceof Column.Integers column
                                    ? (double) column.values()[i]
                                    : exact.units(i).doubleValue());
                }
            }
            return doubles;
        }
    }

    @Override
    public String toString() {
        return "Problem[" + groups() + " groups, " + losses.length + " options]";
    }
}
