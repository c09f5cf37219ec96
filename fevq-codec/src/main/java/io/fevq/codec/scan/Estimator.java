package io.fevq.codec.scan;

import io.fevq.codec.Similarity;
import io.fevq.codec.prefix.CodePlan;
import io.fevq.codec.prefix.Head;
import io.fevq.codec.vector.Coders;
import io.fevq.codec.vector.Projection;
import io.fevq.codec.vector.VectorQuery;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how close a query is to codes, from their fronts. Codes of different <em>kinds</em> (profile, center, unit
 * length) need different probes, so a query is prepared once for each kind that it meets. For one thread.
 */
@SuppressWarnings("exports")
public final class Estimator {
    /** Kinds are numbered from 0 below this. */
    public static final int KINDS = 15;

    private static final int KINDS_PER_PROFILE = 3;

    /** The least squared length that a vector of length one is taken to decode to, before it is scaled back. */
    private static final double LEAST_LENGTH = 0.25;

    static final VarHandle HEADS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** A prepared query is three doubles and a probe: its squared length, its product with the center, and the multiple of the center that the probe leaves out. */
    private static final int ENERGY = 0;

    private static final int CENTER_PRODUCT = 1;
    private static final int LEFT_OUT = 2;
    private static final int PROBE = 3;

    private final Coders coders;
    private final CodePlan plan;
    private final Similarity similarity;
    private final Head head = new Head();
    private double deviation;

    /** By profile: the variance that coding adds to a vector, in squared steps. */
    private final double[] noises;

    /** By profile, made when needed: the probe of the center. */
    private final long[][] centerProbes = new long[Head.PLAIN + 1][];

    Estimator(Coders coders, CodePlan plan, Similarity similarity) {
        this.coders = coders;
        this.plan = plan;
        this.similarity = similarity;
        noises = new double[plan.profiles().size()];
        Arrays.setAll(noises, profile -> plan.profiles().get(profile).coded() / 4.0);
    }

    /** The length of a prepared query. */
    public int longs() {
        return PROBE + Probe.longs(plan.words());
    }

    /** Reads a code's head, for the next estimate, and returns its kind. */
    public int kindOf(byte[] front, int at) {
        plan.heads().read((long) HEADS.get(front, at + Long.BYTES * plan.words()), head);
        return KINDS_PER_PROFILE * (head.profile - Head.NONE) + (!head.centered ? 0 : head.unit ? 2 : 1);
    }

    /** Prepares a query for one kind of code. */
    public long[] prepare(Query query, int kind) {
        VectorQuery exact = query.exact;
        int profile = kind / KINDS_PER_PROFILE + Head.NONE;
        double leftOut = leftOut(exact, kind % KINDS_PER_PROFILE);
        long[] prepared = new long[longs()];
        prepared[ENERGY] = Double.doubleToRawLongBits(exact.energy());
        prepared[CENTER_PRODUCT] = Double.doubleToRawLongBits(exact.centerProduct());
        prepared[LEFT_OUT] = Double.doubleToRawLongBits(leftOut);
        if (profile != Head.NONE) {
            Probe.write(weights(exact, profile, leftOut), prepared, PROBE);
        }
        return prepared;
    }

    /**
     * A code's product with the center is known only roughly. It enters both the product with the query and the vector's
     * length, and the multiple of the center that the probe leaves out is chosen so that the two errors cancel.
     */
    private double leftOut(VectorQuery query, int variant) {
        if (variant == 0) {
            return 0;
        }
        if (variant == 2) {
            // At length one the product with the center follows from the energy: well in a narrow cone, poorly in a
            // wide one.
            return query.centerProduct();
        }
        return switch (similarity) {
            case DOT_PRODUCT -> 0;
            case COSINE -> query.along();
            case EUCLIDEAN -> 1;
        };
    }

    private Weights weights(VectorQuery query, int profile, double leftOut) {
        return Weights.of(
                sum(query.across(profile), coders.center(profile), query.along() - leftOut),
                plan.profiles().get(profile),
                plan.words());
    }

    /** Whether estimates for centered codes that are not of length one need a second probe, of the center. */
    private boolean needsCenterProbe() {
        return similarity == Similarity.COSINE && coders.centerEnergy() > 0;
    }

    /** A sieve for the short heads whose unit flag is that of the last code, if one can be made. Its criterion restates {@link #estimate}. */
    @Nullable
    Sieve sieve(VectorQuery query) {
        if (plan.words() < Sieve.GROUP || !head.unit && needsCenterProbe()) {
            return null;
        }
        double leftOut = leftOut(query, head.unit ? 2 : 1);
        double center = coders.centerEnergy();
        double perThreshold =
                switch (similarity) {
                    case DOT_PRODUCT -> 1;
                    case COSINE -> Math.sqrt(query.energy());
                    case EUCLIDEAN -> 0.5;
                };
        boolean distance = similarity == Similarity.EUCLIDEAN;
        double offset = distance ? (query.energy() + (head.unit ? 1 : center)) / 2 : 0;
        double noise = noises[Head.USUAL];
        int cosine = similarity == Similarity.COSINE ? 1 : 0;
        Sieve.Criterion criterion = head.unit
                ? new Sieve.Criterion(
                        query.centerProduct() + leftOut * (1 - center) / 2,
                        -leftOut / 2,
                        -leftOut * noise / 2,
                        perThreshold,
                        offset,
                        1,
                        0,
                        -noise)
                : new Sieve.Criterion(
                        query.centerProduct(), distance ? -0.5 : 0, 0, perThreshold, offset, 1 - cosine, cosine, 0);
        return new Sieve(weights(query, Head.USUAL, leftOut), plan.heads(), head.unit, criterion);
    }

    private static double[] sum(Projection first, Projection second, double multiple) {
        double[] sum = new double[first.coefficients().length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = first.scale() * first.coefficients()[i] + multiple * second.scale() * second.coefficients()[i];
        }
        return sum;
    }

    /** The estimate for the code whose kind was last asked for, from a query that was prepared for that kind. */
    public double estimate(long[] prepared, byte[] front, int at) {
        double queryEnergy = Double.longBitsToDouble(prepared[ENERGY]);
        double product = head.centered ? Double.longBitsToDouble(prepared[CENTER_PRODUCT]) : 0;
        double length = head.centered ? coders.centerEnergy() : 0;
        deviation = 0;
        if (head.profile == Head.NONE) {
            return VectorQuery.closeness(similarity, product, queryEnergy, length);
        }
        double step = plan.heads().step(head);
        double stretched = step * plan.heads().stretch(head);
        product += stretched * Probe.product(prepared, PROBE, plan.words(), front, at);
        length += step * step * plan.heads().energy(head);
        double withCenter = 0;
        if (head.centered && head.unit) {
            double shrunk = 1 - step * step * noises[head.profile];
            withCenter = ((shrunk > LEAST_LENGTH ? shrunk : LEAST_LENGTH) - length) / 2;
        } else if (head.centered && needsCenterProbe()) {
            withCenter = stretched * Probe.product(centerProbe(), 0, plan.words(), front, at);
        }
        product += Double.longBitsToDouble(prepared[LEFT_OUT]) * withCenter;
        length += 2 * withCenter;
        boolean cosine = similarity == Similarity.COSINE;
        double divisor = cosine ? queryEnergy * length : head.unit ? length : 1;
        double factor = divisor > 0 ? 1 / Math.sqrt(divisor) : 0;
        deviation =
                stretched * factor * Probe.deviation(prepared, PROBE) * (similarity == Similarity.EUCLIDEAN ? 2 : 1);
        return cosine
                ? product * factor
                : VectorQuery.closeness(similarity, product * factor, queryEnergy, head.unit ? 1 : length);
    }

    /** The deviation of the last estimate's error. */
    double deviation() {
        return deviation;
    }

    private long[] centerProbe() {
        long[] probe = centerProbes[head.profile];
        if (probe == null) {
            probe = new long[Probe.longs(plan.words())];
            Projection center = coders.center(head.profile);
            Probe.write(Weights.of(sum(center, center, 0), plan.profiles().get(head.profile), plan.words()), probe, 0);
            centerProbes[head.profile] = probe;
        }
        return probe;
    }
}
