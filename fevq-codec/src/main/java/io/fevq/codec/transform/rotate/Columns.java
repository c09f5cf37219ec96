package io.fevq.codec.transform.rotate;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.Runs;
import java.util.Arrays;

/** A row's columns sorted into groups of like variance. Rotating within a group keeps outliers away from the rest. */
public final class Columns {
    /** All values alike, whatever the width of a row. */
    public static final Columns FLAT = new Columns(new int[1]);

    /** Grades are standard deviations in quarters of an octave, relative to a typical column. */
    public static final int MAX_GRADE = 120;

    private final int[] grades;

    /** The columns by falling grade. */
    final int[] order;

    /** Where each group starts in {@link #order}, and the width at the end. */
    final int[] starts;

    public Columns(int[] grades) {
        this.grades = grades;
        long[] keys = new long[grades.length];
        for (int column = 0; column < keys.length; column++) {
            keys[column] = (long) -grades[column] << 32 | column;
        }
        Arrays.sort(keys);
        order = new int[keys.length];
        int[] firsts = new int[keys.length + 1];
        int groups = 0;
        for (int i = 0; i < keys.length; i++) {
            order[i] = (int) keys[i];
            if (i == 0 || grades[order[i]] != grades[order[i - 1]]) {
                firsts[groups++] = i;
            }
        }
        firsts[groups] = keys.length;
        starts = Arrays.copyOf(firsts, groups + 1);
    }

    /** Grades columns by their variances. Those under the floor are graded as the floor. */
    public static Columns ofVariances(double[] variances, double floor) {
        double[] logs = new double[variances.length];
        Arrays.setAll(logs, column -> Log2.of(Math.max(variances[column], floor)));
        double[] sorted = logs.clone();
        Arrays.sort(sorted);
        double typical = Math.max(sorted[sorted.length / 2], sorted[sorted.length - 1] - MAX_GRADE / 2.0);
        int[] grades = new int[logs.length];
        Arrays.setAll(grades, column -> (int) Math.max(Math.rint(2 * (logs[column] - typical)), -MAX_GRADE));
        return new Columns(grades);
    }

    public int width() {
        return grades.length;
    }

    public int groups() {
        return starts.length - 1;
    }

    /** A group's standard deviation on the scale of {@link Runs}. */
    int level(int group) {
        return 2 * grades[order[starts[group]]];
    }

    public void write(BitWriter out) {
        out.unsigned(grades.length - 1);
        if (grades.length == 1) {
            return;
        }
        long[] plain = new long[grades.length];
        long[] changes = new long[grades.length];
        long saving = 0;
        for (int column = 0; column < grades.length; column++) {
            plain[column] = grades[column];
            changes[column] = plain[column] - (column == 0 ? 0 : grades[column - 1]);
            saving += BitWriter.signedLength(plain[column]) - BitWriter.signedLength(changes[column]);
        }
        out.flag(saving > 0);
        out.signedList(saving > 0 ? changes : plain);
    }

    static Columns read(BitReader in) {
        int width = 1 + in.unsigned(0, Math.min(in.remaining(), Layout.MAX_BLOCK_VALUES - 1), "the width");
        if (width == 1) {
            return FLAT;
        }
        boolean asChanges = in.flag();
        long[] list = in.signedList(width);
        int[] grades = new int[width];
        for (int column = 0; column < width; column++) {
            long grade = list[column] + (asChanges && column > 0 ? grades[column - 1] : 0);
            grades[column] = BitReader.within(grade, -MAX_GRADE, MAX_GRADE, "a column's grade");
        }
        return new Columns(grades);
    }
}
