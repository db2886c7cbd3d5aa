package org.pdolsr.bench.ns3;

import java.util.Arrays;
import java.util.StringTokenizer;
import java.util.stream.Collectors;

/** The words of one line on the pipe, read from left to right. */
final class Line {
    private final StringTokenizer words;

    Line(String text) {
        words = new StringTokenizer(text);
    }

    static String of(Object... words) {
        return Arrays.stream(words).map(String::valueOf).collect(Collectors.joining(" "));
    }

    String word() {
        return words.nextToken();
    }

    int integer() {
        return Integer.parseInt(word());
    }

    long number() {
        return Long.parseLong(word());
    }

    /** Reads a count, and then that many items. */
    void repeat(Runnable readItem) {
        for (int left = integer(); left > 0; left--) {
            readItem.run();
        }
    }
}
