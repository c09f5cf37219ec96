package io.fevq.formats.table;

import io.fevq.formats.FormatException;
import io.fevq.formats.io.Input;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the tables that know no quoting: those of {@code numpy.savetxt}, with spaces or comments, and tab-separated ones with stray quotes. */
final class PlainText {
    private static final int HEAD_CHARS = 1 << 16;
    private static final Pattern COMMENT = Pattern.compile("(?m)^# ");
    private static final Pattern NUMBERS = Pattern.compile("(?i)[-+.\\de]+|[-+]?(?:nan|inf)");

    private PlainText() {}

    /** Whether a file is to be read as plain, if it has this separator. Where columns are looked up by name, spaces may separate any text. */
    static boolean suits(Input input, TextEncoding encoding, char separator, boolean named) throws IOException {
        char[] buffer = new char[HEAD_CHARS];
        String head = new String(buffer, 0, Math.max(0, encoding.reader(input).read(buffer)));
        if (separator == ' ') {
            return head.indexOf('"') < 0 && (named || isSpacedNumbers(head));
        }
        boolean tabs = separator == '\t' && head.indexOf('\t') >= 0;
        boolean comments = !named && COMMENT.matcher(head).find();
        if (!tabs && !comments) {
            return false;
        }
        return !hasQuotes(input, encoding) ? comments : tabs && !isWellQuoted(input, encoding);
    }

    /** Whether most lines are several numbers, rather than one with spaces between its thousands. */
    private static boolean isSpacedNumbers(String head) {
        List<String> lines = head.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .limit(100)
                .toList();
        long several = lines.stream()
                .filter(line -> NumberText.parse(line, '.') == null
                        && line.indexOf(' ') > 0
                        && Arrays.stream(line.split(" +"))
                                .allMatch(cell -> NUMBERS.matcher(cell).matches()))
                .count();
        return 2 * several > lines.size();
    }

    private static boolean hasQuotes(Input input, TextEncoding encoding) throws IOException {
        Reader reader = encoding.reader(input);
        char[] buffer = new char[HEAD_CHARS];
        for (int count = reader.read(buffer); count > 0; count = reader.read(buffer)) {
            if (new String(buffer, 0, count).indexOf('"') >= 0) {
                return true;
            }
        }
        return false;
    }

    private static boolean isWellQuoted(Input input, TextEncoding encoding) throws IOException {
        RewriteCheck rewritten = new RewriteCheck(encoding.reader(input));
        try {
            for (Records records = new Records(input, encoding, '\t', false);
                    rewritten.isFaithful() && records.next(); ) {
                Skeleton.write(records, '\t', new String[0], rewritten);
            }
        } catch (FormatException unclosed) {
            return false;
        }
        return rewritten.isFaithful();
    }

    /** Takes the columns' names from a comment just above a first row of numbers, if it has as many. */
    static Dialect named(Dialect dialect, Input input) throws IOException {
        Records records = dialect.records(input);
        while (records.next() && records.line() < dialect.headerLine() - 1) {
            // Only the line above the first row counts.
        }
        if (!records.isComment()
                || !dialect.header().stream()
                        .allMatch(
                                cell -> cell.isEmpty() || NUMBERS.matcher(cell).matches())) {
            return dialect;
        }
        List<String> names = Arrays.stream(records.text(0)
                        .substring(1)
                        .strip()
                        .split(dialect.separator() == ' ' ? " +" : Pattern.quote(String.valueOf(dialect.separator()))))
                .map(String::strip)
                .toList();
        boolean fits = names.size() == dialect.header().size()
                && names.stream().noneMatch(name -> NUMBERS.matcher(name).matches() && !name.equalsIgnoreCase("e"));
        return new Dialect(
                dialect.encoding(),
                dialect.separator(),
                fits ? records.line() : dialect.headerLine(),
                fits ? names : dialect.header(),
                true);
    }
}
