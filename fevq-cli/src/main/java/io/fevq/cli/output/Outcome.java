package io.fevq.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A command's result in both its forms: named values for {@code --json}, and lines for people. */
public final class Outcome {
    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    private final StringBuilder text = new StringBuilder();
    private int exitCode;

    /** Adds a JSON field: a string, number, boolean, array, list or another outcome. What is not finite becomes null. */
    public Outcome put(String key, @Nullable Object value) {
        fields.put(key, value);
        return this;
    }

    public Outcome line(String line) {
        text.append(Text.printable(line)).append(System.lineSeparator());
        return this;
    }

    /** Adds rows in aligned columns. The first columns hold text and the rest numbers. */
    public Outcome table(int textColumns, List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        for (List<String> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], row.get(i).length());
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                String padding = " ".repeat(widths[i] - row.get(i).length());
                line.append(i < textColumns ? row.get(i) + padding : padding + row.get(i))
                        .append("  ");
            }
            line(line.toString().stripTrailing());
        }
        return this;
    }

    /** Marks a result that was written but is not all that was asked for. */
    public Outcome incomplete() {
        exitCode = ExitCode.BAD_INPUT;
        return this;
    }

    public int exitCode() {
        return exitCode;
    }

    public String toText() {
        return text.toString();
    }

    public String toJson() throws IOException {
        StringWriter out = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
            write(json, this);
        }
        return out + System.lineSeparator();
    }

    private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof Outcome outcome) {
            json.writeStartObject();
            for (Map.Entry<String, @Nullable Object> field : outcome.fields.entrySet()) {
                json.writeFieldName(field.getKey());
                write(json, field.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof Iterable<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(json, item);
            }
            json.writeEndArray();
        } else if (value instanceof long[] numbers) {
            json.writeArray(numbers, 0, numbers.length);
        } else if (value instanceof BigDecimal number) {
            json.writeNumber(number.toPlainString());
        } else if (value instanceof Double number && !Double.isFinite(number)) {
            json.writeNull();
        } else {
            json.writeObject(value);
        }
    }
}
