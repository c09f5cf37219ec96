package io.fevq.shaping;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A quantiser as JSON. */
final class DesignFile {
    private static final String FORMAT = "fevq-quantizer";
    private static final int VERSION = 1;
    private static final int MAX_BYTES = 1 << 24;

    /** The JDK's own printing of doubles differs between its versions. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(16).build())
            .build();

    private final JsonParser json;
    private final Map<String, Long> numbers = new HashMap<>();
    private final List<double[]> levels = new ArrayList<>();
    private final List<int[]> costs = new ArrayList<>();
    private String format = "";

    private DesignFile(JsonParser json) {
        this.json = json;
    }

    static void write(Quantizer quantizer, OutputStream out) throws IOException {
        try (JsonGenerator json = JSON.createGenerator(out)) {
            json.setPrettyPrinter(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")));
            json.writeStartObject();
            json.writeStringField("format", FORMAT);
            json.writeNumberField("version", VERSION);
            json.writeNumberField("length", quantizer.set().length());
            json.writeNumberField("block_bits", quantizer.blockBits());
            json.writeNumberField("budget", quantizer.set().budget());
            if (quantizer.isUniform()) {
                writeAlphabet(quantizer, 0, json);
            } else {
                json.writeArrayFieldStart("positions");
                for (int position = 0; position < quantizer.set().length(); position++) {
                    json.writeStartObject();
                    writeAlphabet(quantizer, position, json);
                    json.writeEndObject();
                }
                json.writeEndArray();
            }
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private static void writeAlphabet(Quantizer quantizer, int position, JsonGenerator json) throws IOException {
        double[] levels = quantizer.levels(position);
        json.writeArrayFieldStart("levels");
        for (int at = 0; at < levels.length; at += quantizer.dimension()) {
            if (quantizer.dimension() == 1) {
                json.writeNumber(levels[at]);
            } else {
                json.writeArray(levels, at, quantizer.dimension());
            }
        }
        json.writeEndArray();
        int[] costs = quantizer.set().costs(position);
        json.writeFieldName("costs");
        json.writeArray(costs, 0, costs.length);
    }

    static Quantizer read(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException("a quantiser design has at most 16 MiB");
        }
        try (JsonParser json = JSON.createParser(bytes)) {
            DesignFile file = new DesignFile(json);
            try {
                file.readAll();
            } catch (JsonProcessingException invalid) {
                throw file.fault("not valid JSON: "
                        + invalid.getOriginalMessage()
                                .replaceFirst("(?s) \\((?:start marker|for \\w+ starting).*", "")
                                .replaceFirst("Non-standard token '([^']*)'.*", "$1 is not a number that JSON has")
                                .replaceFirst(":? \\(?(?:enable `|not recognized as one).*", ""));
            }
            return file.build();
        } catch (IllegalArgumentException inconsistent) {
            throw new IOException("the design does not add up: " + inconsistent.getMessage(), inconsistent);
        }
    }

    private void readAll() throws IOException {
        expect(json.nextToken() == JsonToken.START_OBJECT, "a quantiser design, which starts with {");
        readFields(true);
        expect(json.nextToken() == null, "nothing after the design");
    }

    /** Fields that are not known are passed over, so that users may add notes. */
    private void readFields(boolean top) throws IOException {
        int points = 0;
        int symbols = 0;
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            switch (top || name.equals("levels") || name.equals("costs") ? name : "") {
                case "format" -> format = json.skipChildren().getText();
                case "version", "length", "block_bits", "budget" -> readNumber(name);
                case "levels" -> points = readLevels();
                case "costs" -> symbols = readCosts();
                case "positions" -> readPositions();
                default -> json.skipChildren();
            }
        }
        if (points != symbols) {
            throw fault("there are " + points + " levels but " + symbols + " costs");
        }
    }

    private void readNumber(String name) throws IOException {
        numbers.put(name, whole(name, name.equals("budget") ? 1L << 53 : Integer.MAX_VALUE));
        if (numbers.getOrDefault("version", 0L) > VERSION) {
            throw new IOException("too new: it has version " + numbers.get("version") + " and this fevq reads up to "
                    + VERSION + "; use a newer fevq");
        }
    }

    private long whole(String name, long most) throws IOException {
        double number = json.currentToken().isNumeric() ? json.getDoubleValue() : -1;
        expect(
                number >= 0 && number <= (double) most && number == Math.rint(number),
                "a whole number from 0 to " + most + " in " + name);
        return (long) number;
    }

    private void readPositions() throws IOException {
        expect(json.currentToken() == JsonToken.START_ARRAY, "a list of positions");
        while (json.nextToken() != JsonToken.END_ARRAY) {
            expect(
                    json.currentToken() == JsonToken.START_OBJECT && costs.size() < Excess.MAX_LENGTH,
                    "a position with levels and costs");
            readFields(false);
        }
    }

    private int readLevels() throws IOException {
        expect(json.currentToken() == JsonToken.START_ARRAY, "a list of levels");
        DoubleStream.Builder coordinates = DoubleStream.builder();
        int points = 0;
        for (int dimension = 0; json.nextToken() != JsonToken.END_ARRAY; points++) {
            boolean nested = json.currentToken() == JsonToken.START_ARRAY;
            int count = 0;
            for (; nested ? json.nextToken() != JsonToken.END_ARRAY : count == 0; count++) {
                expect(
                        json.currentToken().isNumeric() && count < Quantizer.MAX_DIMENSION,
                        "a number as a level, or a list of up to " + Quantizer.MAX_DIMENSION);
                coordinates.add(json.getDoubleValue());
            }
            dimension = points == 0 ? count : dimension;
            expect(
                    count == dimension && points < Excess.MAX_SYMBOLS,
                    "up to " + Excess.MAX_SYMBOLS + " levels of one dimension");
        }
        levels.add(coordinates.build().toArray());
        return points;
    }

    private int readCosts() throws IOException {
        expect(json.currentToken() == JsonToken.START_ARRAY, "a list of costs");
        IntStream.Builder row = IntStream.builder();
        int count = 0;
        for (; json.nextToken() != JsonToken.END_ARRAY; count++) {
            expect(count < Excess.MAX_SYMBOLS, "up to " + Excess.MAX_SYMBOLS + " costs");
            row.add((int) whole("costs", Integer.MAX_VALUE));
        }
        costs.add(row.build().toArray());
        return count;
    }

    private Quantizer build() throws IOException {
        if (!format.equals(FORMAT)) {
            throw new IOException("not a quantiser design: its \"format\" is not \"" + FORMAT + "\"");
        }
        number("version");
        int length = (int) number("length");
        if (costs.size() != levels.size() || costs.size() != 1 && costs.size() != length) {
            throw new IOException("it needs levels and costs, once or for each of its " + length + " positions");
        }
        int[][] rows = costs.size() == 1 ? ShapedSet.repeated(length, costs.get(0)) : costs.toArray(int[][]::new);
        double[][] points = new double[length][];
        Arrays.setAll(points, position -> levels.get(position % levels.size()));
        return Quantizer.of(ShapedSet.of(rows, number("budget")), points, (int) number("block_bits"));
    }

    private long number(String name) throws IOException {
        Long number = numbers.get(name);
        if (number == null) {
            throw new IOException("it has no \"" + name + "\"");
        }
        return number;
    }

    private void expect(boolean holds, String what) throws IOException {
        if (!holds) {
            throw fault("expected " + what);
        }
    }

    private IOException fault(String cause) {
        return new IOException("line " + json.currentLocation().getLineNr() + ", column "
                + json.currentLocation().getColumnNr() + ": " + cause);
    }
}
