package io.fevq.codec.minimal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The transform {@code dct}: its fields, its scan and its side information. */
final class Dct implements LayerTransform {
    private record Coefficient(int index, int position) {}

    private record Cell(int tile, int zone, List<Coefficient> coefficients) {}

    private final Set<Feature> met;
    private final int[] tile;
    private final Cosines cosines;
    private final int zoneSize;
    private final int[] grades;
    private final int[] ranks;

    Dct(Bits in, int axes, Set<Feature> met) {
        this.met = met;
        tile = new int[axes];
        for (int axis = 0; axis < axes; axis++) {
            tile[axis] = in.u() + 1;
        }
        cosines = new Cosines(tile, in.u(), in.flag(), met);
        boolean sorted = in.flag();
        zoneSize = in.u() + 1;
        grades = new int[Box.product(tile)];
        int grade = 0;
        int given = 0;
        while (given < grades.length) {
            grade += (int) in.s(1);
            int length = in.u() + 1;
            Arrays.fill(grades, given, given + length, grade);
            given += length;
        }
        List<Integer> order = IntStream.range(0, grades.length)
                .boxed()
                .sorted(Comparator.comparingInt(position -> sorted ? -grades[position] : 0))
                .toList();
        ranks = new int[grades.length];
        for (int rank = 0; rank < ranks.length; rank++) {
            ranks[order.get(rank)] = rank;
        }
        met.add(sorted ? Feature.SORTED : Feature.UNSORTED);
        met.add(zoneSize <= 16 ? Feature.SMALL_ZONES : Feature.LARGE_ZONES);
        if (axes <= 3) {
            met.add(List.of(Feature.DCT_ONE_AXIS, Feature.DCT_TWO_AXES, Feature.DCT_THREE_AXES)
                    .get(axes - 1));
        }
    }

    @Override
    public double[] readLayer(Bits in, Coefficients coefficients, int[] extents, boolean[] masked) {
        List<Cell> cells = cells(extents);
        int[] offsets = offsets(cells, readCorrections(in, cells.size()));
        Map<Integer, List<Integer>> levels = new TreeMap<>(Comparator.reverseOrder());
        for (int i = 0; i < cells.size(); i++) {
            for (Coefficient coefficient : cells.get(i).coefficients) {
                levels.computeIfAbsent(2 * (grades[coefficient.position] + offsets[i]), level -> new ArrayList<>())
                        .add(coefficient.index);
            }
        }
        List<Run> runs = new ArrayList<>();
        levels.forEach((level, places) -> runs.add(new Run(level, places)));
        double[] values = coefficients.read(in, runs, masked.length);
        cosines.invert(values, extents);
        return values;
    }

    private List<Cell> cells(int[] extents) {
        List<Cell> cells = new ArrayList<>();
        List<Box> tiles = Box.cut(extents, tile);
        for (int t = 0; t < tiles.size(); t++) {
            Cell cell = null;
            for (Coefficient coefficient : scan(tiles.get(t))) {
                int zone = cell == null ? 0 : ranks[coefficient.position] / zoneSize;
                if (cell == null || cell.zone != zone) {
                    cell = new Cell(t, zone, new ArrayList<>());
                    cells.add(cell);
                }
                cell.coefficients.add(coefficient);
            }
        }
        return cells;
    }

    private List<Coefficient> scan(Box box) {
        if (!Arrays.equals(box.extents(), tile)) {
            met.add(Feature.PARTIAL_TILE);
        }
        int[] indices = box.indices();
        List<Coefficient> scan = new ArrayList<>();
        for (int i = 0; i < indices.length; i++) {
            int[] frequencies = Box.coordinates(i, box.extents());
            int position = 0;
            for (int axis = tile.length - 1; axis >= 0; axis--) {
                position = position * tile[axis] + frequencies[axis] * tile[axis] / box.extents()[axis];
            }
            scan.add(new Coefficient(indices[i], position));
        }
        scan.sort(Comparator.comparingInt(coefficient -> ranks[coefficient.position]));
        return scan;
    }

    private int[] readCorrections(Bits in, int count) {
        int[] corrections = new int[count];
        int order = (int) in.bits(2);
        long cell = in.u(order);
        while (cell < count) {
            met.add(Feature.CORRECTION);
            int sign = in.flag() ? -1 : 1;
            corrections[(int) cell] = sign * (in.u() + 1);
            cell += 1 + in.u(order);
        }
        return corrections;
    }

    private int[] offsets(List<Cell> cells, int[] corrections) {
        int unit = zoneSize <= 16 ? 3 : 2;
        int[] offsets = new int[cells.size()];
        int[] usual = new int[grades.length];
        int drift = 0;
        for (int i = 0; i < offsets.length; i++) {
            Cell cell = cells.get(i);
            if (i > 0 && cells.get(i - 1).tile != cell.tile) {
                drift = 0;
            }
            offsets[i] = clamp(clamp((usual[cell.zone] + drift + 8) >> 4) + unit * corrections[i]);
            int surprise = 16 * offsets[i] - usual[cell.zone];
            drift += (surprise - drift) >> 1;
            usual[cell.zone] += cell.tile == 0 ? surprise : surprise >> 1;
        }
        return offsets;
    }

    private static int clamp(int offset) {
        return Math.max(-180, Math.min(180, offset));
    }
}
