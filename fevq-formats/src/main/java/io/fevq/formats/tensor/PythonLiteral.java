package io.fevq.formats.tensor;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Parses the dictionaries, lists, tuples, strings, integers and constants of a .npy header. Nothing is evaluated. */
final class PythonLiteral {
    private static final int MAX_DEPTH = 64;

    private final String text;
    private int at;

    private PythonLiteral(String text) {
        this.text = text;
    }

    /** Returns maps, lists, strings, longs and booleans, or throws {@link IllegalArgumentException}. */
    static Object parse(String text) {
        PythonLiteral parser = new PythonLiteral(text);
        Object value = parser.value(0);
        if (parser.peek() != 0) {
            throw parser.unexpected();
        }
        return value;
    }

    private Object value(int depth) {
        char first = peek();
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("it is nested too deeply");
        }
        if (first == '{' || first == '(' || first == '[') {
            return collection(first == '{' ? '}' : first == '(' ? ')' : ']', depth + 1);
        }
        if (first == '\'' || first == '"') {
            return string(first);
        }
        int start = at;
        while (at < text.length() && (Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '-')) {
            at++;
        }
        String word = text.substring(start, at);
        if (word.equals("True") || word.equals("False") || word.equals("None")) {
            return word.equals("True");
        }
        // Python 2 marks long integers and Unicode strings.
        if (word.matches("-?[0-9]{1,18}L?")) {
            return Long.parseLong(word.replace("L", ""));
        }
        if ((word.equals("u") || word.equals("b")) && (peek() == '\'' || peek() == '"')) {
            return string(peek());
        }
        at = start;
        throw unexpected();
    }

    private Object collection(char close, int depth) {
        Map<Object, Object> entries = new LinkedHashMap<>();
        List<Object> items = new ArrayList<>();
        at++;
        while (peek() != close) {
            Object item = value(depth);
            if (close == '}') {
                expect(':');
                entries.put(item, value(depth));
            } else {
                items.add(item);
            }
            if (peek() != close) {
                expect(',');
            }
        }
        at++;
        return close == '}' ? entries : items;
    }

    private String string(char quote) {
        int start = ++at;
        while (at < text.length() && text.charAt(at) != quote) {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        if (at >= text.length()) {
            throw new IllegalArgumentException("a string is not closed");
        }
        return text.substring(start, at++);
    }

    private void expect(char wanted) {
        if (peek() != wanted) {
            throw unexpected();
        }
        at++;
    }

    private char peek() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : 0;
    }

    private IllegalArgumentException unexpected() {
        return new IllegalArgumentException("character " + at + " is unexpected");
    }
}
