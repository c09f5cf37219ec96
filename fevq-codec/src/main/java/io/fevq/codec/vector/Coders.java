package io.fevq.codec.vector;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.prefix.Head;
import io.fevq.codec.transform.pca.Reflectors;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model's coders, lent to one thread at a time, and its center as queries need it. Thread-safe. */
public final class Coders {
    private static final int SLOTS = 256;

    private final VectorScheme model;
    private final double[] center;
    private final double centerEnergy;

    /** Idle coders. A thread keeps to one slot, and makes another coder if that is empty. */
    private final AtomicReferenceArray<@Nullable Loan> idle = new AtomicReferenceArray<>(SLOTS);

    private final AtomicReferenceArray<@Nullable Projection> centers = new AtomicReferenceArray<>(2);

    /** A coder on loan. It starts on the scalar kernels and moves on once there has been enough work for the others. */
    public final class Loan implements AutoCloseable {
        public final VectorCoder coder;
        private final int slot;

        private Loan(Kernels kernels, int slot) {
            this.slot = slot;
            coder = model.format().open(kernels);
        }

        @Override
        public void close() {
            idle.setRelease(slot, this);
        }
    }

    public Coders(VectorScheme model) {
        this.model = model;
        center = IntStream.range(0, model.width())
                .mapToDouble(model.format().center()::at)
                .toArray();
        centerEnergy = Reflectors.dot(center, center, 0);
    }

    public VectorScheme model() {
        return model;
    }

    public Loan borrow() {
        Kernels kernels = Kernels.forWork(model.width());
        int slot = System.identityHashCode(Thread.currentThread()) % SLOTS;
        Loan loan = idle.getAndSet(slot, null);
        return loan != null && loan.coder.kernels.equals(kernels) ? loan : new Loan(kernels, slot);
    }

    double[] center() {
        return center;
    }

    public double centerEnergy() {
        return centerEnergy;
    }

    /** The center in the basis of a profile. */
    public Projection center(int profile) {
        return projected(center, profile, centers);
    }

    /** Some values in the basis of a profile, which are kept for the next call. */
    Projection projected(double[] values, int profile, AtomicReferenceArray<@Nullable Projection> known) {
        int basis = profile == Head.PLAIN ? 1 : 0;
        Projection projection = known.get(basis);
        if (projection == null) {
            try (Loan loan = borrow()) {
                projection = Projection.of(values, basis == 1 ? loan.coder.plain : loan.coder.trained);
            }
            known.set(basis, projection);
        }
        return projection;
    }
}
