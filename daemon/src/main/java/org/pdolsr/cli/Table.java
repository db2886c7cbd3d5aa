package org.pdolsr.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Text in aligned columns. A null cell shows as a dash. */
final class Table {
    private final List<List<String>> rows = new ArrayList<>();

    Table(String... headings) {
        rows.add(new ArrayList<>(List.of(headings)));
    }

    void row(@Nullable Object... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> cell == null ? "-" : cell.toString())
                .collect(Collectors.toCollection(ArrayList::new)));
    }

    /**
     * Adds a column with the label of each row's address in {@code column}, if any row has one. It goes last,
     * so that scripts find the other columns where they were. Only a column of notes, which has no heading, follows it.
     */
    Table labelled(String heading, int column, Map<String, String> labels) {
        List<String> cells = rows.stream()
                .map(row -> labels.getOrDefault(row.get(column).split(" ", 2)[0], "-"))
                .toList();
        if (cells.stream().anyMatch(cell -> !cell.equals("-"))) {
            int place = rows.get(0).contains("")
                    ? rows.get(0).indexOf("")
                    : rows.get(0).size();
            for (int row = 0; row < rows.size(); row++) {
                rows.get(row).add(place, row == 0 ? heading : cells.get(row));
            }
        }
        return this;
    }

    static @Nullable String decimal(@Nullable Double value) {
        return value == null ? null : String.format(Locale.ROOT, "%.2f", value);
    }

    @Override
    public String toString() {
        int[] widths = new int[rows.get(0).size()];
        Arrays.setAll(
                widths,
                column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0));
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                line.append(row.get(column))
                        .append(" ".repeat(widths[column] - row.get(column).length() + 2));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
