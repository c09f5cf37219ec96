package io.fevq.formats.table;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a column's name says of it. Names are taken word by word, in snake case, camel case or plain text. */
public final class ColumnNames {
    private static final Pattern BOUNDARY = Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final String TIME_UNIT =
            "(?: (?:in )?(?:[mun]?s|sec(?:ond)?s?|min(?:ute)?s?|h|hours?|d|days?|y(?:ea)?rs?|utc|gmt|local))*";

    private static final Pattern CLOCK =
            Pattern.compile("\\b(?:ts?|date|epoch|utc|m?jd|year|sec(?:ond)?s?|elapsed)\\b|time|stamp|zeit");

    /** Narrower than {@link #CLOCK}, and fixed, since it decides which columns are arrays. */
    private static final Pattern COUNTER = Pattern.compile(
            "(?i)(?<![a-z])(?:ts?|date|epoch|utc|m?jd|year|sec(?:ond)?s?|elapsed)(?![a-z])|time|stamp|zeit");

    private static final Pattern MOMENT = Pattern.compile(
            "(?:(?:(?:start|end|stop|begin|event|arrival|departure|pickup|dropoff|obs|sample|gps|unix|local|utc|date) ?)?(?:time|zeit)"
                    + "|t|epoch|utc|unix|m?jd|.* at|.*stamp|(?:.* )?(?<!to )date)" + TIME_UNIT);

    private static final Pattern PLACE = Pattern.compile(
            "\\b(?:lat|lon|lng|utm|coords?|coordinates?)\\b|^long(?: wgs.*| deg.*)?$|(?:pickup|dropoff|start|end|gps|merch) long$"
                    + "|latitud|longitud(?!in)|easting|northing|breitengrad|l\u00e4ngengrad");

    /** With one of these, "lat" is a latency. */
    private static final Pattern LATENCY = Pattern.compile("\\b(?:[mun]s|p\\d\\d+)\\b");

    private static final Pattern IDENTIFIER =
            Pattern.compile("(?:(?<![a-zA-Z])|(?<=[a-z])(?=[A-Z]))(?i:id|key|code|version|zip)\\z");

    private static final Pattern TOTAL = Pattern.compile(
            "(?i)(?:grand |sub-?|overall )?(?:totals?|sum|summe|gesamt|totale|totaal|somme|suma)(?: ?:)?");

    private ColumnNames() {}

    /** Whether a cell is the label of a row of totals. */
    public static boolean isTotal(String cell) {
        return TOTAL.matcher(cell).matches();
    }

    private static String words(String name) {
        return BOUNDARY.matcher(name).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
    }

    /** Whether it may be a time, if its values agree. */
    static boolean isClock(String name) {
        return CLOCK.matcher(words(name)).find();
    }

    /** Whether it is a point in time in whatever order, and not a duration. With a capital, T and Ts are temperatures. */
    static boolean isMoment(String name) {
        return name.equals("ts")
                || !(name.startsWith("T") && words(name).split(" ", -1)[0].equals("t"))
                        && MOMENT.matcher(words(name)).matches();
    }

    static boolean isCounter(String name) {
        return COUNTER.matcher(name).find();
    }

    static boolean isPlace(String name) {
        return PLACE.matcher(words(name)).find()
                && !LATENCY.matcher(words(name)).find();
    }

    static boolean isIdentifier(String name) {
        return IDENTIFIER.matcher(name).find();
    }
}
