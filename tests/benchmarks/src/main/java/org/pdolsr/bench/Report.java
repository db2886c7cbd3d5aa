package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.pdolsr.lab.Commands;

/** A scenario's results: a Markdown page, and beside it each plot with its data. */
final class Report {
    /** A point of a plot, with a bar of one standard deviation either way. */
    record Point(double x, Figures y) {}

    private final StringJoiner page = new StringJoiner("\n\n", "", "\n");
    private final Path directory;
    private final String name;

    Report(Path directory, String name) throws IOException {
        this.directory = Files.createDirectories(directory);
        this.name = name;
    }

    void text(String paragraph) {
        page.add(paragraph);
    }

    /** One row for each item. */
    <T> void table(List<String> heads, List<T> items, Function<T, List<String>> cells) {
        StringJoiner table = new StringJoiner("\n").add(row(heads)).add("|---".repeat(heads.size()) + "|");
        items.forEach(item -> table.add(row(cells.apply(item))));
        page.add(table.toString());
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |";
    }

    /** Draws a curve for each name. A scenario has one plot. Any {@code commands} are for gnuplot. */
    void plot(String xLabel, String yLabel, Map<String, List<Point>> curves, String... commands) throws IOException {
        StringBuilder script =
                new StringBuilder("set terminal svg size 720,480 background 'white' font 'sans,13' noenhanced\n");
        script.append("set key below\nset grid\nset offsets graph 0.02, graph 0.02\n");
        script.append("set xlabel \"")
                .append(xLabel)
                .append("\"\nset ylabel \"")
                .append(yLabel)
                .append("\"\n");
        Arrays.stream(commands).forEach(command -> script.append(command).append('\n'));
        StringJoiner plots = new StringJoiner(", ", "plot ", "\n");
        StringBuilder data = new StringBuilder();
        curves.forEach((curve, points) -> {
            plots.add("'-' with yerrorlines title \"" + curve + "\"");
            points.forEach(point -> data.append(
                    point.x() + " " + point.y().mean() + " " + point.y().standardDeviation() + "\n"));
            data.append("e\n");
        });
        Path source = Files.writeString(
                directory.resolve(name + ".gnuplot"), script.append(plots).append(data));
        Files.writeString(directory.resolve(name + ".svg"), Commands.run("gnuplot", source.toString()));
        page.add("![" + yLabel + "](" + name + ".svg)");
    }

    /** Returns the page, and where it was saved. */
    String save() throws IOException {
        return page + "\nSaved as " + Files.writeString(directory.resolve(name + ".md"), page.toString()) + "\n";
    }
}
