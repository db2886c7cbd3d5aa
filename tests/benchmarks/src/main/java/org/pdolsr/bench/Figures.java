package org.pdolsr.bench;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One quantity, measured once per run. */
record Figures(List<Double> values) {
    /** The 97.5 % quantiles, from one degree of freedom on. */
    private static final List<Double> STUDENT_T = List.of(
            12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160, 2.145, 2.131,
            2.120, 2.110, 2.101, 2.093, 2.086);

    /** One to add values to. */
    static Figures empty() {
        return new Figures(new ArrayList<>());
    }

    double mean() {
        return sum() / values.size();
    }

    double sum() {
        return values.stream().mapToDouble(Double::doubleValue).sum();
    }

    /** Of the sample. */
    double standardDeviation() {
        double mean = mean();
        double squares = values.stream()
                .mapToDouble(value -> (value - mean) * (value - mean))
                .sum();
        return Math.sqrt(squares / Math.max(1, values.size() - 1));
    }

    /** Each figure as a percentage of the other's from the same seed. */
    Figures percentOf(Figures other) {
        return new Figures(IntStream.range(0, values.size())
                .mapToObj(run -> 100 * values.get(run) / other.values.get(run))
                .toList());
    }

    /** By how many percent each figure exceeds the other's from the same seed. */
    Figures gainOver(Figures other) {
        return new Figures(
                percentOf(other).values.stream().map(percent -> percent - 100).toList());
    }

    /** By how much each figure exceeds the other's from the same seed. */
    Figures minus(Figures other) {
        return new Figures(IntStream.range(0, values.size())
                .mapToObj(run -> values.get(run) - other.values.get(run))
                .toList());
    }

    /** Half the width of the mean's 95 % confidence interval, by Student's t. It is a little wide above 21 runs. */
    double confidence() {
        int freedom = Math.max(1, Math.min(values.size() - 1, STUDENT_T.size()));
        return STUDENT_T.get(freedom - 1) * standardDeviation() / Math.sqrt(values.size());
    }

    String meanAndInterval(int decimals) {
        return "%s (%s to %s)"
                .formatted(
                        round(mean(), decimals),
                        round(mean() - confidence(), decimals),
                        round(mean() + confidence(), decimals));
    }

    /** Jain's index: 1 if all are equal, and 1/n if one of n has everything. */
    double fairness() {
        double squares = values.stream().mapToDouble(value -> value * value).sum();
        return sum() * sum() / (values.size() * squares);
    }

    String format(int decimals) {
        return round(mean(), decimals) + " ± " + round(standardDeviation(), decimals);
    }

    String medianAndRange(int decimals) {
        List<Double> sorted = values.stream().sorted().toList();
        return "%s (%s to %s)"
                .formatted(
                        round(sorted.get(sorted.size() / 2), decimals),
                        round(sorted.get(0), decimals),
                        round(sorted.get(sorted.size() - 1), decimals));
    }

    static String round(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }
}
