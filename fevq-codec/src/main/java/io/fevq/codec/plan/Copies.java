package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/** Finds the arrays that stand under several names, such as tied weights. */
final class Copies {
    /** A smaller array takes no more than the reference to another. */
    private static final int LEAST_BYTES = 16;

    /** Whole values of every size from one to eight bytes. */
    private static final int PROBE_BYTES = 840;

    /** Arrays that agree in their probes and still differ are compared with no more than this many others. */
    private static final int MAX_RIVALS = 8;

    private Copies() {}

    /** Stores each copy as such. Where one of equal arrays must be exact, that one is the original. */
    static void find(List<PlannedArray> arrays) throws IOException {
        Map<List<Object>, List<Integer>> originals = new HashMap<>();
        List<Integer> order = IntStream.range(0, arrays.size())
                .boxed()
                .sorted(Comparator.comparing(number -> !arrays.get(number).isExact()))
                .toList();
        for (int number : arrays.size() < 2 ? List.<Integer>of() : order) {
            PlannedArray array = arrays.get(number);
            if (array.info().bytes() >= LEAST_BYTES) {
                List<Integer> alike = originals.computeIfAbsent(keyOf(array.source()), key -> new ArrayList<>());
                if (!storeAsCopy(array, alike, arrays) && alike.size() < MAX_RIVALS) {
                    alike.add(number);
                }
            }
        }
    }

    private static boolean storeAsCopy(PlannedArray array, List<Integer> alike, List<PlannedArray> arrays)
            throws IOException {
        for (int number : alike) {
            if (array.source().hasSameBytes(arrays.get(number).source())) {
                array.storeAsCopyOf(arrays.get(number), number);
                return true;
            }
        }
        return false;
    }

    private static List<Object> keyOf(ArraySource source) throws IOException {
        ArrayInfo info = source.info();
        byte[] probe = new byte[(int) Math.min(PROBE_BYTES, info.bytes())];
        CRC32C checksum = new CRC32C();
        for (long at : new long[] {
            0, (info.bytes() - probe.length) / 2 / PROBE_BYTES * PROBE_BYTES, info.bytes() - probe.length
        }) {
            source.read(at, probe, 0, probe.length);
            checksum.update(probe);
        }
        return List.of(info.type(), Arrays.toString(info.shape()), source.digits(), checksum.getValue());
    }
}
