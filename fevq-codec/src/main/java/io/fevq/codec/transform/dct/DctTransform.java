package io.fevq.codec.transform.dct;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.search.Runs;
import io.fevq.codec.transform.BlockTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Transforms a box, gives each segment of its coefficients a level, and sorts them into one run for each level. */
final class DctTransform implements BlockTransform {
    /** The most that a position's grade and a cell's offset sum to. A segment's rank counts down from it. */
    private static final int TOP_GRADE = DctModel.MAX_GRADE + Offsets.MAX;

    /** The ranks there are, down to grade zero at the lowest offset. */
    private static final int LEVELS = TOP_GRADE + Offsets.MAX + 1;

    /** Grades are quarters of an octave, and the levels of {@link Runs} eighths. */
    private static final int LEVELS_PER_GRADE = 2;

    private final DctModel model;
    private final Spectra spectra;
    private final List<ScanOrder> bySize = new ArrayList<>();
    private final Offsets offsets;
    private final OffsetSearch search;
    private final double[] energies;
    private final float[] scan;

    /** By level, the highest first: where its next segment goes, and its energy. */
    private final int[] cursors = new int[LEVELS];

    private final double[] levelEnergies = new double[LEVELS];

    /** Where each segment lies among the sorted coefficients. */
    private final int[] targets;

    DctTransform(DctModel model, Kernels kernels, int capacity) {
        this.model = model;
        spectra = new Spectra(model.tiling(), kernels, capacity);
        offsets = new Offsets(model, capacity);
        search = new OffsetSearch(capacity);
        energies = new double[capacity];
        scan = new float[capacity];
        targets = new int[capacity];
    }

    private ScanOrder cellsOf(BlockCursor box) {
        int size = spectra.sizeOf(box);
        if (size == bySize.size()) {
            bySize.add(new ScanOrder(model, spectra.transform(box), box.values()));
        }
        return bySize.get(size);
    }

    @Override
    public void forward(float[] data, BlockCursor box, boolean @Nullable [] skip, int bits, Runs runs, BitWriter side) {
        ScanOrder cells = cellsOf(box);
        gather(cells, spectra.forward(data, box, skip));
        search.choose(cells, energies, bits, offsets);
        offsets.write(cells.count(), side);
        sort(cells, runs);
        for (int segment = 0; segment < cells.grades.length; segment++) {
            System.arraycopy(scan, cells.starts[segment], data, targets[segment], cells.length(segment));
        }
    }

    private void gather(ScanOrder cells, float[] coefficients) {
        int[] places = cells.places;
        for (int i = 0; i < places.length; i++) {
            scan[i] = coefficients[places[i]];
        }
        for (int segment = 0; segment < cells.grades.length; segment++) {
            float energy = 0;
            for (int i = cells.starts[segment]; i < cells.starts[segment + 1]; i++) {
                energy += scan[i] * scan[i];
            }
            energies[segment] = energy;
        }
    }

    @Override
    public void readSide(BitReader side, BlockCursor box, boolean @Nullable [] skip, Runs runs) {
        ScanOrder cells = cellsOf(box);
        offsets.read(cells, side);
        sort(cells, runs);
    }

    private void sort(ScanOrder cells, Runs runs) {
        Arrays.fill(cursors, 0);
        Arrays.fill(levelEnergies, 0);
        for (int cell = 0; cell < cells.count(); cell++) {
            for (int segment = cells.firsts[cell]; segment < cells.firsts[cell + 1]; segment++) {
                int rank = TOP_GRADE - cells.grades[segment] - offsets.offsets[cell];
                targets[segment] = rank;
                cursors[rank] += cells.length(segment);
                levelEnergies[rank] += energies[segment];
            }
        }
        runs.clear();
        for (int rank = 0; rank < LEVELS; rank++) {
            int length = cursors[rank];
            cursors[rank] = runs.values();
            if (length > 0) {
                runs.add(length, LEVELS_PER_GRADE * (TOP_GRADE - rank), levelEnergies[rank]);
            }
        }
        for (int segment = 0; segment < cells.grades.length; segment++) {
            int rank = targets[segment];
            targets[segment] = cursors[rank];
            cursors[rank] += cells.length(segment);
        }
    }

    @Override
    public void inverse(float[] data, BlockCursor box, boolean @Nullable [] skip, Runs runs) {
        ScanOrder cells = cellsOf(box);
        for (int segment = 0; segment < cells.grades.length; segment++) {
            System.arraycopy(data, targets[segment], scan, cells.starts[segment], cells.length(segment));
        }
        float[] coefficients = spectra.coefficients();
        int[] places = cells.places;
        for (int i = 0; i < places.length; i++) {
            coefficients[places[i]] = scan[i];
        }
        spectra.inverse(data, box);
    }
}
