package io.fevq.codec.calibrated;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.search.Ladder;
import io.fevq.codec.search.Runs;
import java.util.Arrays;

/**
 * A block's side information, and the order of its symbols that follows from it. A weight's size in steps is about its column's
 * grade plus its row's, and symbols of one such sum are stored together. Reused.
 */
final class Grades {
    /** A column under this grade is zero, and no sum counts as less. */
    static final int LEAST = -2;

    /** No column's grade is higher, which is 18 bits a value. */
    static final int MOST = 68;

    static final int MOST_FOR_ROWS = 12;

    private static final int NOTCH_ORDER = 12;
    private static final float[] GAINS = new float[MOST + MOST_FOR_ROWS - LEAST + 1];

    static {
        for (int i = 0; i < GAINS.length; i++) {
            GAINS[i] = (float) Math.sqrt(1 - 0.25 / Ladder.variance(classOf(i + LEAST)));
        }
    }

    final int[] ofColumns;
    final int[] ofRows;
    int columns;
    int rows;
    int notches;

    /** The coded columns by falling grade, and where each group of one grade ends among them. */
    final int[] order;

    final int[] groupEnds = new int[MOST - LEAST + 1];
    final int[] groupGrades = new int[MOST - LEAST + 1];
    int groups;
    final Runs runs = new Runs();

    private final int[] cursors = new int[GAINS.length];

    Grades(CalibratedScheme scheme) {
        ofColumns = new int[scheme.blockColumns()];
        ofRows = new int[scheme.blockRows()];
        order = new int[ofColumns.length];
    }

    private static int classOf(int sum) {
        return 2 * sum - 1;
    }

    /** What multiplies a weight before the search, and its point after decoding. */
    static float gain(int columnGrade, int rowGrade) {
        return GAINS[Math.max(columnGrade + rowGrade, LEAST) - LEAST];
    }

    int coded() {
        return groups == 0 ? 0 : groupEnds[groups - 1];
    }

    /** Sorts the columns, and lays out the runs. */
    void arrange() {
        Arrays.fill(cursors, 0);
        for (int column = 0; column < columns; column++) {
            if (ofColumns[column] >= LEAST) {
                cursors[ofColumns[column] - LEAST]++;
            }
        }
        groups = 0;
        for (int grade = MOST; grade >= LEAST; grade--) {
            int size = cursors[grade - LEAST];
            cursors[grade - LEAST] = coded();
            if (size > 0) {
                groupEnds[groups] = coded() + size;
                groupGrades[groups++] = grade;
            }
        }
        for (int column = 0; column < columns; column++) {
            if (ofColumns[column] >= LEAST) {
                order[cursors[ofColumns[column] - LEAST]++] = column;
            }
        }
        Arrays.fill(cursors, 0);
        for (int row = 0; row < rows; row++) {
            for (int group = 0; group < groups; group++) {
                take(row, group);
            }
        }
        runs.clear();
        for (int sum = cursors.length - 1; sum >= 0; sum--) {
            int size = cursors[sum];
            cursors[sum] = runs.values();
            if (size > 0) {
                runs.add(size, classOf(sum + LEAST), 0);
            }
        }
    }

    int groupStart(int group) {
        return group == 0 ? 0 : groupEnds[group - 1];
    }

    /** Where a row's symbols of a group lie. It must be asked for each group of each row in turn. */
    int take(int row, int group) {
        int sum = Math.max(groupGrades[group] + ofRows[row], LEAST) - LEAST;
        int start = cursors[sum];
        cursors[sum] += groupEnds[group] - groupStart(group);
        return start;
    }

    /** A column's grade plus that of its step is about the same for all, so that is what is stored. */
    void write(int[] stepGrades, int firstColumn, BitWriter out) {
        long[] sizes = new long[columns];
        Arrays.setAll(sizes, column -> (long) ofColumns[column] + stepGrades[firstColumn + column]);
        long usual = Arrays.stream(sizes).sorted().toArray()[columns / 2];
        out.signed(notches, NOTCH_ORDER);
        out.signed(usual);
        for (int column = 0; column < columns; column++) {
            out.signed(ofColumns[column] < LEAST ? Math.min(0, sizes[column] - usual) : sizes[column] - usual);
        }
        for (int row = 0; row < rows; row++) {
            out.signed(ofRows[row]);
        }
    }

    void read(int[] stepGrades, int firstColumn, BitReader in) {
        notches = BitReader.within(
                in.signed(NOTCH_ORDER), -CalibratedScheme.MAX_NOTCHES, CalibratedScheme.MAX_NOTCHES, "the step");
        int usual = in.signed(1000, "the usual size");
        for (int column = 0; column < columns; column++) {
            ofColumns[column] = BitReader.within(
                    usual + in.signed(0) - stepGrades[firstColumn + column], -2000, MOST, "a column's grade");
        }
        for (int row = 0; row < rows; row++) {
            ofRows[row] = in.signed(MOST_FOR_ROWS, "a row's grade");
        }
    }
}
