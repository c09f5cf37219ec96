package io.fevq.formats.table;

import io.fevq.formats.Remedy;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as people and spreadsheets write them: either decimal mark, grouped thousands, exponents, full-width digits. */
public final class NumberText {
    public static final char UNKNOWN = 0;

    public static final String AMBIGUOUS =
            " is ambiguous, since its mark may be decimal or group thousands; " + Remedy.DECIMAL_MARK;
    private static final int MAX_LENGTH = 500;
    private static final String WHOLE = "(\\d*|[1-9]\\d{0,2}([%s' \u2019])(?:\\d{2,3}\\2)*\\d{3})";
    private static final Pattern WITH_POINT =
            Pattern.compile("[+-]?" + WHOLE.formatted(",") + "(\\.\\d*)?([eE][+-]?\\d{1,4})?");
    private static final Pattern WITH_COMMA =
            Pattern.compile("[+-]?" + WHOLE.formatted(".") + "(,\\d*)?([eE][+-]?\\d{1,4})?");

    private NumberText() {}

    /** The number that the text is under the given decimal mark, if any. */
    public static @Nullable BigDecimal parse(String text, char mark) {
        BigDecimal plain = plain(text, mark);
        if (plain != null || text.isEmpty() || text.length() > MAX_LENGTH || Character.isLetter(text.charAt(0))) {
            return plain;
        }
        // Compatibility forms would also turn a superscript into a digit, so only these few are mapped.
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            chars[i] = c >= 0xFF01 && c <= 0xFF5E
                    ? (char) (c - 0xFEE0)
                    : c == 0x2212 ? '-' : Character.isSpaceChar(c) ? ' ' : c;
        }
        String normal = new String(chars);
        Matcher parts = (mark == ',' ? WITH_COMMA : WITH_POINT).matcher(normal);
        if (!parts.matches()
                || parts.group(1).isEmpty()
                        && (parts.group(3) == null || parts.group(3).length() == 1)) {
            return null;
        }
        String bare = parts.group(2) == null ? normal : normal.replace(parts.group(2), "");
        return new BigDecimal(bare.replace(',', '.'));
    }

    /** The usual case, quickly: a sign, up to 18 digits and perhaps the mark. */
    private static @Nullable BigDecimal plain(String text, char mark) {
        boolean negative = text.startsWith("-");
        long digits = 0;
        int count = 0;
        int markAt = -1;
        for (int i = negative ? 1 : 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= '0' && c <= '9' && count < 18) {
                digits = 10 * digits + (c - '0');
                count++;
            } else if (c == mark && markAt < 0) {
                markAt = count;
            } else {
                return null;
            }
        }
        return count == 0 ? null : BigDecimal.valueOf(negative ? -digits : digits, markAt < 0 ? 0 : count - markAt);
    }

    /** The decimal mark that the text proves, as 0,5 and 1,234,567 do and 1,234 does not. */
    public static char markShownBy(String text) {
        if (!hasMark(text)) {
            return UNKNOWN;
        }
        boolean point = parse(text, '.') != null;
        return point == (parse(text, ',') != null) ? UNKNOWN : point ? '.' : ',';
    }

    public static boolean hasMark(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '.' || c == ',' || c == 0xFF0E || c == 0xFF0C) {
                return true;
            }
        }
        return false;
    }

    /** The mark to assume where no cell proves one: a point, except where a spreadsheet may have used either. */
    public static char usualMark(char separator, String text) {
        return separator == ',' || separator != ';' && text.indexOf(',') < 0 ? '.' : UNKNOWN;
    }
}
