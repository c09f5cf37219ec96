package io.fevq.cli.arrays;

import io.fevq.cli.output.Outcome;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.FevqFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Collects the rows that a salvaging read lost, joined into ranges. */
final class LostRows implements FevqFile.LossListener {
    private final Map<String, TreeMap<Long, Long>> ranges = new TreeMap<>();

    @Override
    public synchronized void lost(ArrayInfo array, long from, long to) {
        TreeMap<Long, Long> known = ranges.computeIfAbsent(array.name(), name -> new TreeMap<>());
        long start = from;
        long end = to;
        for (Map.Entry<Long, Long> near = known.floorEntry(end);
                near != null && near.getValue() >= start;
                near = known.floorEntry(end)) {
            start = Math.min(start, near.getKey());
            end = Math.max(end, near.getValue());
            known.remove(near.getKey());
        }
        known.put(start, end);
    }

    /** Lists the losses; any at all make the exit code 1. */
    synchronized Outcome addTo(Outcome outcome, Consumer<String> warnings) {
        List<Outcome> lost = new ArrayList<>();
        ranges.forEach((name, known) -> known.forEach((from, to) -> {
            lost.add(new Outcome().put("array", name).put("from", from).put("to", to));
            warnings.accept(
                    "values are lost in rows " + from + ":" + to + (name.isEmpty() ? "" : " of \"" + name + "\""));
        }));
        outcome.put("lost", lost);
        return lost.isEmpty() ? outcome : outcome.incomplete();
    }
}
