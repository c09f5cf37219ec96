package io.fevq.cli.common;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** A number that may carry a unit: kB, MB, GB or TB for powers of 1,000, and KiB, MiB, GiB or TiB for powers of 1,024; or a percent sign, or a currency sign in front. */
public final class Quantity implements ITypeConverter<BigDecimal> {
    private static final Pattern FORM = Pattern.compile(
            "(?i)\\s*([+-]?(?:\\d[\\d_]*\\.?\\d*|\\.\\d+)(?:e[+-]?\\d{1,3})?)\\s*(?:([kmgt])(i)?)?b?\\s*");

    private static final Pattern MONEY = Pattern.compile("\\p{Sc}\\s*(\\d+|\\d{1,3}(,\\d{3})+)(\\.\\d+)?");

    @Override
    public BigDecimal convert(String text) {
        if (text.strip().endsWith("%")) {
            return convert(text.strip().replaceFirst("%$", "")).movePointLeft(2);
        }
        Matcher parts = FORM.matcher(MONEY.matcher(text).matches() ? text.replaceAll("[\\p{Sc},]", "") : text);
        if (!parts.matches()) {
            throw new TypeConversionException("'" + text + "' is not a number such as 1500, 0.3, 20MB or 4.5GiB");
        }
        int power =
                parts.group(2) == null ? 0 : 1 + "kmgt".indexOf(parts.group(2).toLowerCase(Locale.ROOT));
        BigDecimal unit =
                BigDecimal.valueOf(parts.group(3) == null ? 1000 : 1024).pow(power);
        return new BigDecimal(parts.group(1).replace("_", "")).multiply(unit);
    }
}
