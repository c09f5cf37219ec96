package io.fevq.codec.minimal;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * A decoder written from docs/format.md alone, to show that the page is enough. It shares no code with fevq. It
 * verifies checksums but not ranges, and holds whole arrays in memory.
 */
public final class MinimalDecoder {
    /** An opaque array's values are its bytes. */
    public record Array(String name, long[] shape, ValueType type, long[] patterns) {
        double[] values() {
            return Arrays.stream(patterns).mapToDouble(type::value).toArray();
        }
    }

    private record Entry(
            int storage,
            ValueType type,
            long[] shape,
            int values,
            int modelBytes,
            int maskBytes,
            int dataBytes,
            int blockBytes) {}

    private static final List<Feature> STORAGES = List.of(
            Feature.VERBATIM, Feature.DEFLATED, Feature.CONSTANT, Feature.BLOCKS, Feature.INDEXED, Feature.COPY);

    private final Set<Feature> met = EnumSet.noneOf(Feature.class);

    /** The features of all files decoded so far. */
    public Set<Feature> met() {
        return met;
    }

    /** The model file may be null unless an array refers to one. */
    public List<Array> decode(byte[] file, byte[] modelFile) {
        Bytes in = new Bytes(file);
        Bytes header = new Bytes(in.checked(10));
        header.expectMark("FEVQ");
        long pageBytes = 1L << header.fixed(1);
        Bytes directory = new Bytes(in.checked(header.fixed(4)));
        Bytes body = readBody(in, pageBytes);
        Bytes text = new Bytes(Bytes.inflate(directory.take(directory.varint())));
        for (int i = 2 * text.count(); i > 0; i--) {
            text.string();
        }
        List<Array> arrays = new ArrayList<>();
        Map<Integer, Integer> originals = new HashMap<>();
        for (int i = directory.count(); i > 0; i--) {
            Entry entry = readEntry(directory);
            String name = text.string();
            text.string();
            if (entry.type.kind() == Feature.OPAQUE) {
                text.string();
            }
            if (entry.storage == 5) {
                originals.put(arrays.size(), entry.blockBytes);
            }
            arrays.add(new Array(name, entry.shape, entry.type, readPatterns(entry, body, modelFile)));
        }
        originals.forEach(
                (copy, original) -> Arrays.setAll(arrays.get(copy).patterns, i -> arrays.get(original).patterns[i]));
        Bytes.require(directory.left() + text.left() + body.left() == 0, "no bytes to spare");
        if (arrays.size() > 1) {
            met.add(Feature.SEVERAL_ARRAYS);
        }
        return arrays;
    }

    /** Decodes a code that is stored outside any file. */
    double[] decodeCode(byte[] code, byte[] modelFile) {
        return new Schemes(modelFile, met).readVectorModel().apply(code);
    }

    private Bytes readBody(Bytes in, long pageBytes) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        while (in.left() > 0) {
            body.writeBytes(in.checked(Math.min(pageBytes, in.left() - 4)));
        }
        if (body.size() > pageBytes) {
            met.add(Feature.SEVERAL_PAGES);
        }
        return new Bytes(body.toByteArray());
    }

    private Entry readEntry(Bytes in) {
        int storage = in.count() / 2;
        int kind = in.count();
        int elementBits = in.count();
        ValueType type = ValueType.of(kind, elementBits);
        met.add(type.kind());
        if (type.bits() == 8 && !type.isInteger()) {
            met.add(Feature.BYTE_FLOAT);
        }
        long[] shape = new long[in.count()];
        long bits = elementBits;
        for (int axis = 0; axis < shape.length; axis++) {
            shape[axis] = in.varint();
            bits *= shape[axis];
        }
        int values = Math.toIntExact(bits / type.bits());
        return new Entry(storage, type, shape, values, in.count(), in.count(), in.count(), in.count());
    }

    private long[] readPatterns(Entry entry, Bytes body, byte[] modelFile) {
        Bits model = new Bits(body.take(entry.modelBytes));
        Mask mask = new Mask(body.take(entry.maskBytes), entry.values, met);
        byte[] data = body.take(entry.dataBytes);
        met.add(STORAGES.get(entry.storage));
        long[] values =
                switch (entry.storage) {
                    case 0 -> parse(data, entry.type, entry.values);
                    case 1 -> parse(inflateChunks(data, entry), entry.type, entry.values);
                    case 2 -> constant(data, entry);
                    case 5 -> new long[entry.values]; // Filled later, since the original may follow.
                    default -> readBlocks(entry, model, mask, data, modelFile);
                };
        mask.apply(values);
        return values;
    }

    private static long[] parse(byte[] data, ValueType type, int count) {
        Bytes in = new Bytes(data);
        long[] values = new long[count];
        for (int i = 0; i < count; i++) {
            values[i] = in.fixed(type.bits() / 8);
        }
        return values;
    }

    private static long[] constant(byte[] data, Entry entry) {
        long[] values = new long[entry.values];
        Arrays.fill(values, parse(data, entry.type, 1)[0]);
        return values;
    }

    private byte[] inflateChunks(byte[] data, Entry entry) {
        List<byte[]> chunks = Bytes.chunks(data, entry.values * (entry.type.bits() / 8), 1 << 18);
        if (chunks.size() > 1) {
            met.add(Feature.SEVERAL_CHUNKS);
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte[] chunk : chunks) {
            out.writeBytes(Bytes.inflate(chunk));
        }
        return out.toByteArray();
    }

    private long[] readBlocks(Entry entry, Bits model, Mask mask, byte[] data, byte[] modelFile) {
        int[] grid = new int[model.u() + 1];
        grid[0] = entry.values;
        for (int axis = 1; axis < grid.length; axis++) {
            grid[axis] = model.u() + 1;
            grid[0] /= grid[axis];
        }
        int[] edges = new int[grid.length];
        for (int axis = 0; axis < grid.length; axis++) {
            edges[axis] = model.u() + 1;
        }
        Function<Block, long[]> reader = new Schemes(modelFile, met).read(model, grid, entry.type);
        List<Box> boxes = Box.cut(grid, edges);
        byte[][] blocks = entry.storage == 4
                ? BlockIndex.cut(data, boxes.size(), met)
                : BlockIndex.cutEvenly(data, boxes.size(), entry.blockBytes);
        long[] values = new long[entry.values];
        for (int b = 0; b < boxes.size(); b++) {
            int[] extents = boxes.get(b).extents();
            int[] indices = boxes.get(b).indices();
            boolean[] masked = new boolean[indices.length];
            for (int i = 0; i < indices.length; i++) {
                masked[i] = mask.covers(indices[i]);
            }
            if (Arrays.stream(indices).allMatch(mask::covers)) {
                met.add(Feature.MASKED_BLOCK);
                continue;
            }
            if (grid.length > 1 && !Arrays.equals(extents, edges)) {
                met.add(Feature.PARTIAL_BOX);
            }
            long[] decoded = reader.apply(new Block(blocks[b], extents, indices, masked));
            for (int i = 0; i < indices.length; i++) {
                values[indices[i]] = decoded[i];
            }
        }
        return values;
    }
}
