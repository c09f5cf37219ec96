package io.fevq.codec.transform.dct;

import java.util.Arrays;

/** The coefficients of a box in scan order: by tile, then by zone, which makes a <em>cell</em>, then in <em>segments</em> of one grade. Immutable. */
final class ScanOrder {
    /** Where each coefficient lies in the box. */
    final int[] places;

    /** Where each segment starts in the scan, and after the last the end. */
    final int[] starts;

    final int[] grades;

    /** The first segment of each cell, and after the last the end. */
    final int[] firsts;

    /** Each cell's zone. Every tile has zone 0. */
    final int[] zones;

    ScanOrder(DctModel model, BoxTransform transform, int values) {
        int[] order = model.order();
        int[] located = new int[order.length];
        places = new int[values];
        int[] segmentStarts = new int[values + 1];
        int[] segmentGrades = new int[values];
        int[] cellFirsts = new int[values + 1];
        int[] cellZones = new int[values];
        int segments = 0;
        int cells = 0;
        for (int tile = 0, next = 0; tile < transform.tiles(); tile++) {
            transform.locate(tile, located);
            for (int rank = 0, zone = -1; rank < order.length; rank++) {
                if (located[order[rank]] < 0) {
                    continue;
                }
                int own = zone < 0 ? 0 : rank / model.zone();
                if (own != zone) {
                    cellFirsts[cells] = segments;
                    cellZones[cells++] = own;
                }
                if (own != zone || model.grades()[order[rank]] != segmentGrades[segments - 1]) {
                    segmentStarts[segments] = next;
                    segmentGrades[segments++] = model.grades()[order[rank]];
                }
                zone = own;
                places[next++] = located[order[rank]];
            }
        }
        segmentStarts[segments] = values;
        cellFirsts[cells] = segments;
        starts = Arrays.copyOf(segmentStarts, segments + 1);
        grades = Arrays.copyOf(segmentGrades, segments);
        firsts = Arrays.copyOf(cellFirsts, cells + 1);
        zones = Arrays.copyOf(cellZones, cells);
    }

    int count() {
        return zones.length;
    }

    int length(int segment) {
        return starts[segment + 1] - starts[segment];
    }
}
