package org.pdolsr.config;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The settings and warnings that an olsrd.conf has given so far. */
final class OlsrdImport {
    private final List<Assignment> assignments = new ArrayList<>();

    /** A default that applies to several interfaces is warned of once. */
    private final Set<String> warnings = new LinkedHashSet<>();

    void set(OlsrdStatement statement, Setting<?> setting, Object value) {
        String text = value instanceof Double number ? ValueType.plain(number) : String.valueOf(value);
        assignments.add(new Assignment(statement.origin() + ": " + statement.keyword(), setting.key(), text));
    }

    void warn(OlsrdStatement statement, String consequence) {
        String values = statement.values().stream()
                .map(word -> " " + (word.quoted() ? '"' + word.text() + '"' : word.text()))
                .limit(statement.name().equals("plparam") ? 1 : 4)
                .collect(Collectors.joining());
        warnings.add(statement.origin() + ": " + (statement.keyword() + values).strip() + " " + consequence);
    }

    void ignore(OlsrdStatement statement, String reason) {
        warn(statement, "is ignored: " + reason);
    }

    /** Warns of a setting that pdolsr lacks, unless it asks for what pdolsr does anyway. */
    void unsupported(OlsrdStatement statement) {
        OlsrdGaps.reason(statement).ifPresent(reason -> ignore(statement, reason));
    }

    List<Assignment> assignments() {
        return assignments;
    }

    Set<String> warnings() {
        return warnings;
    }
}
