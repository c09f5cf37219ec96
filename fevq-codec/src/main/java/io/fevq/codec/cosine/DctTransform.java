package io.fevq.codec.cosine;

import io.fevq.codec.block.Box;
import io.fevq.codec.entropy.BitReader;
import io.fevq.codec.entropy.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.search.Runs;
import io.fevq.codec.transform.BlockTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Transforms a box, gives each segment of its coefficients a level, and sorts them into one run for each level. */
final class DctTransform implements BlockTransform {
    private static final int LEVELS = DctModel.MAX_GRADE + 2 * Offsets.MAX + 1;

    private final DctModel model;
    private final Spectra spectra;
    private final List<Cells> bySize = new ArrayList<>();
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

    private Cells cellsOf(Box box) {
        int size = spectra.sizeOf(box);
        if (size == bySize.size()) {
            bySize.add(new Cells(model, spectra.transform(box), box.values()));
        }
        return bySize.get(size);
    }

    @Override
    public void forward(float[] data, Box box, boolean @Nullable [] skip, int bits, Runs runs, BitWriter side) {
        Cells cells = cellsOf(box);
        gather(cells, spectra.forward(data, box, skip));
        search.choose(cells, energies, bits, offsets);
        offsets.write(cells.count(), side);
        sort(cells, runs);
        for (int segment = 0; segment < cells.grades.length; segment++) {
            System.arraycopy(scan, cells.starts[segment], data, targets[segment], cells.length(segment));
        }
    }

    private void gather(Cells cells, float[] coefficients) {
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
    public void readSide(BitReader side, Box box, boolean @Nullable [] skip, Runs runs) {
        Cells cells = cellsOf(box);
        offsets.read(cells, side);
        sort(cells, runs);
    }

    private void sort(Cells cells, Runs runs) {
        Arrays.fill(cursors, 0);
        Arrays.fill(levelEnergies, 0);
        for (int cell = 0; cell < cells.count(); cell++) {
            for (int segment = cells.firsts[cell]; segment < cells.firsts[cell + 1]; segment++) {
                int rank = DctModel.MAX_GRADE + Offsets.MAX - cells.grades[segment] - offsets.offsets[cell];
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
                runs.add(length, 2 * (DctModel.MAX_GRADE + Offsets.MAX - rank), levelEnergies[rank]);
            }
        }
        for (int segment = 0; segment < cells.grades.length; segment++) {
            int rank = targets[segment];
            targets[segment] = cursors[rank];
            cursors[rank] += cells.length(segment);
        }
    }

    @Override
    public void inverse(float[] data, Box box, boolean @Nullable [] skip, Runs runs) {
        Cells cells = cellsOf(box);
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
