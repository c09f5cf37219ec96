package io.fevq.codec.minimal.quantizer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.fevq.codec.minimal.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A quantiser design, as its JSON gives it. */
public record Design(int blockBits, long budget, List<Position> positions, boolean perPosition) {
    /** The levels that one position may take, each with its coordinates, and their costs. */
    public record Position(double[][] levels, long[] costs) {}

    public static Design parse(byte[] json) {
        Map<?, ?> root;
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            parser.nextToken();
            root = (Map<?, ?>) tree(parser);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Bytes.require("fevq-quantizer".equals(root.get("format")), "a design");
        Bytes.require(integer(root.get("version")) == 1, "version 1");
        List<?> own = (List<?>) root.get("positions");
        List<Position> positions = new ArrayList<>();
        for (int p = 0; p < integer(root.get("length")); p++) {
            positions.add(position(own == null ? root : (Map<?, ?>) own.get(p)));
        }
        return new Design((int) integer(root.get("block_bits")), integer(root.get("budget")), positions, own != null);
    }

    private static Position position(Map<?, ?> object) {
        List<?> levels = (List<?>) object.get("levels");
        List<?> costs = (List<?>) object.get("costs");
        return new Position(
                levels.stream().map(Design::coordinates).toArray(double[][]::new),
                costs.stream().mapToLong(Design::integer).toArray());
    }

    private static double[] coordinates(Object level) {
        List<?> numbers = level instanceof List<?> list ? list : List.of(level);
        return numbers.stream().mapToDouble(x -> ((Number) x).doubleValue()).toArray();
    }

    private static long integer(Object number) {
        return ((Number) number).longValue();
    }

    private static Object tree(JsonParser parser) throws IOException {
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Object> object = new HashMap<>();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                String key = parser.currentName();
                parser.nextToken();
                object.put(key, tree(parser));
            }
            return object;
        }
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<Object> list = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                list.add(tree(parser));
            }
            return list;
        }
        return parser.currentToken().isNumeric() ? parser.getNumberValue() : parser.getText();
    }
}
