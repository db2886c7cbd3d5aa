package org.pdolsr.config.internal.values;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * How one kind of value is read and written. A value from TOML is turned into text first, so that a file and
 * {@code --set} pass the same checks.
 *
 * @param parser throws {@link IllegalArgumentException} with the reason
 */
public record ValueType<T>(Function<String, T> parser, Function<T, String> toToml) {
    public static final ValueType<Boolean> BOOLEAN =
            new ValueType<>(choice(List.of(true, false)).parser(), String::valueOf);

    /** Durations are written in seconds and kept in milliseconds. */
    public static ValueType<Long> seconds(double least, double most) {
        ValueType<Double> seconds = decimal(least, most);
        return new ValueType<>(
                text -> Math.round(1000 * seconds.parser().apply(text)),
                ms -> seconds.toToml().apply(ms / 1000.0));
    }

    public static ValueType<Double> decimal(double least, double most) {
        return new ValueType<>(text -> number(text, least, most, "a number").doubleValue(), ValueType::plain);
    }

    public static ValueType<Integer> integer(int least, int most) {
        return new ValueType<>(
                text -> {
                    BigDecimal value = number(text, least, most, "a whole number");
                    if (value.stripTrailingZeros().scale() > 0) {
                        throw new IllegalArgumentException("'" + text + "' is not a whole number");
                    }
                    return value.intValue();
                },
                String::valueOf);
    }

    private static BigDecimal number(String text, double least, double most, String kind) {
        String complaint = "'%s' is not %s from %s to %s".formatted(text, kind, plain(least), plain(most));
        try {
            BigDecimal value = new BigDecimal(text);
            if (value.doubleValue() < least || value.doubleValue() > most) {
                throw new IllegalArgumentException(complaint);
            }
            return value;
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(complaint, e);
        }
    }

    public static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** One of these, by its {@code toString}. */
    public static <T> ValueType<T> choice(List<T> choices) {
        String names = choices.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return text(text -> choices.stream()
                .filter(choice -> String.valueOf(choice).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not one of " + names)));
    }

    /** A string in TOML, which {@code toString} gives back. */
    public static <T> ValueType<T> text(Function<String, T> parser) {
        return new ValueType<>(parser, value -> quoted(String.valueOf(value)));
    }

    public static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** Takes off the quotes that are optional round a string. */
    public static String unquoted(String text) {
        String bare = text.strip();
        return bare.matches("\"[^\"]*\"|'[^']*'")
                ? bare.substring(1, bare.length() - 1).strip()
                : bare;
    }

    /**
     * Removes the brackets round a list. A pattern such as {@code [ew]*[01]} also starts and ends with brackets, but
     * they are not a pair, so they stay.
     */
    private static String unbracketed(String text) {
        return text.matches("\\[[^\\[\\],]+].*\\[.*") ? text : text.replaceAll("^\\[(.*)]$", "$1");
    }

    /** The empty string means unset. */
    public ValueType<Optional<T>> optional() {
        return new ValueType<>(
                text -> text.isEmpty() ? Optional.empty() : Optional.of(parser.apply(text)),
                value -> value.map(toToml).orElse(quoted("")));
    }

    /** Comma-separated, with or without brackets. Repeats are dropped. */
    public ValueType<List<T>> list() {
        return list(",");
    }

    /** As {@link #list()}, with a regular expression for what separates the items. */
    public ValueType<List<T>> list(String separator) {
        return new ValueType<>(
                text -> Arrays.stream(unbracketed(text).split(separator))
                        .map(ValueType::unquoted)
                        .filter(item -> !item.isEmpty())
                        .map(parser)
                        .distinct()
                        .toList(),
                values -> values.stream().map(toToml).collect(Collectors.joining(", ", "[", "]")));
    }
}
