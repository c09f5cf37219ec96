package io.fevq.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fevq.chart.Chart;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.List;

/** One HTML page that needs no other file. */
public final class Page {
    private static final String STYLE = """
    body{font:16px/1.5 system-ui,sans-serif;max-width:84em;margin:2em auto;padding:0 1em;color:#1a1a1a;background:#fff}
    p{max-width:46em} div{overflow-x:auto} img{max-width:100%} table{border-collapse:collapse;font-size:13px}
    th,td{padding:.15em .35em;text-align:right;font-variant-numeric:tabular-nums} th{vertical-align:bottom}
    tr:nth-child(even){background:#f2f4f6} .paper{color:#666;font-style:italic;border-left:1px solid #ccc}
    """;

    private final StringBuilder html = new StringBuilder();

    public Page(String title) {
        html.append(
                "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n");
        element("title", title);
        html.append("<style>").append(STYLE).append("</style>\n");
        element("h1", title);
    }

    public Page element(String tag, String text) {
        html.append('<')
                .append(tag)
                .append('>')
                .append(escaped(text))
                .append("</")
                .append(tag)
                .append(">\n");
        return this;
    }

    /** A column whose name starts with "paper_" is set apart, and headed as the pair of the next. */
    public void table(Sheet sheet) {
        List<String> header = sheet.rows.get(0);
        html.append("<div><table>\n");
        for (int row = 0; row < sheet.rows.size(); row++) {
            html.append("<tr>");
            for (int column = 0; column < header.size(); column++) {
                boolean paper = header.get(column).startsWith("paper_");
                String cell = sheet.rows.get(row).get(column);
                html.append(row == 0 ? "<th" : "<td")
                        .append(paper ? " class=\"paper\">" : ">")
                        .append(escaped(
                                row > 0
                                        ? cell
                                        : paper
                                                ? "paper"
                                                : cell.replace("snr_db", "SNR")
                                                        .replace("multiplications", "mult.")
                                                        .replace("comparisons", "comp.")
                                                        .replace("additions", "add.")
                                                        .replace("divisions", "div.")
                                                        .replace('_', ' ')));
            }
            html.append('\n');
        }
        html.append("</table></div>\n");
    }

    /** As an image, since the ids within several inline drawings would clash. */
    public void chart(Chart chart, String description) throws IOException {
        ByteArrayOutputStream svg = new ByteArrayOutputStream();
        chart.writeTo(svg);
        html.append("<img alt=\"")
                .append(escaped(description))
                .append("\" src=\"data:image/svg+xml;base64,")
                .append(Base64.getEncoder().encodeToString(svg.toByteArray()))
                .append("\">\n");
    }

    public void writeTo(OutputStream out) throws IOException {
        out.write((html + "</html>\n").getBytes(UTF_8));
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    }
}
