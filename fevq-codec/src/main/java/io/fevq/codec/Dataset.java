package io.fevq.codec;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What one file holds: arrays with distinct names, and text metadata that is kept exactly.
 *
 * @param arrays the arrays, in order
 * @param metadata the metadata, in order
 */
public record Dataset(List<ArraySource> arrays, Map<String, String> metadata) {
    /** Copies both collections. */
    public Dataset {
        arrays = List.copyOf(arrays);
        metadata = Collections.unmodifiableMap(new LinkedHashMap<>(metadata));
        metadata.forEach((key, value) -> Objects.requireNonNull(value, Objects.requireNonNull(key, "key")));
        Set<String> names = new HashSet<>();
        for (ArraySource array : arrays) {
            if (!names.add(array.info().name())) {
                throw new IllegalArgumentException(
                        "two arrays are named \"" + array.info().name() + "\"");
            }
        }
    }

    /** Returns a dataset without metadata. */
    public static Dataset of(ArraySource... arrays) {
        return new Dataset(List.of(arrays), Map.of());
    }
}
