package org.pdolsr.config;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.pdolsr.config.internal.keys.NodeKeys;
import org.pdolsr.config.internal.olsrd.OlsrdConf;
import org.pdolsr.config.internal.olsrd.OlsrdImport;
import org.pdolsr.config.internal.values.ValueType;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;

/**
 * A key and a value as the user gave them.
 *
 * @param origin where, for error messages: a file and line, or an option
 */
public record Assignment(String origin, String key, String value) {
    /** From the argument of {@code --set}. */
    public static Assignment ofOption(String text) throws ConfigException {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw new ConfigException("--set " + text + ": expected KEY=VALUE, such as metric=hops");
        }
        String key = text.substring(0, equals).strip().replace("\"", "");
        return new Assignment("--set", key, ValueType.unquoted(text.substring(equals + 1)));
    }

    /**
     * Reads a file in TOML or in olsrd's format. For an olsrd.conf, {@code warn} is told of each setting that pdolsr
     * does not take over.
     */
    public static List<Assignment> ofFile(Path file, Consumer<String> warn) throws ConfigException {
        return ofFile(file, List.of(), warn);
    }

    /**
     * The assignments of a file, followed by the overrides. If the overrides set {@code interfaces} and the file is an
     * olsrd.conf, its {@code InterfaceDefaults} apply to the interfaces that they name.
     */
    public static List<Assignment> ofFile(Path file, List<Assignment> overrides, Consumer<String> warn)
            throws ConfigException {
        String text = TextFiles.readWithoutGuessing(file);
        List<Assignment> assignments = new ArrayList<>();
        if (OlsrdConf.isOne(file.toString(), text)) {
            OlsrdImport imported = OlsrdConf.read(
                    file.toString(), text, namingInterfaces(overrides).orElse(null));
            imported.warnings().forEach(warn);
            assignments.addAll(imported.assignments());
        } else {
            assignments.addAll(ofToml(file, text));
        }
        assignments.addAll(overrides);
        return assignments;
    }

    /** As {@link #ofFile(Path, Consumer)}, for those who have no use for warnings. */
    public static List<Assignment> ofFile(Path file) throws ConfigException {
        return ofFile(file, warning -> {});
    }

    /** The last of these that sets {@code interfaces}, which is the one that counts. */
    static Optional<Assignment> namingInterfaces(List<Assignment> assignments) {
        return assignments.stream()
                .filter(each -> each.key().equals(NodeKeys.INTERFACES.key()))
                .reduce((earlier, later) -> later);
    }

    /** The assignments of a TOML file, in the order of its lines. */
    private static List<Assignment> ofToml(Path file, String text) throws ConfigException {
        TomlParseResult toml = Toml.parse(text);
        if (toml.hasErrors()) {
            TomlParseError error = toml.errors().get(0);
            int at = error.position().line();
            boolean barePattern = text.lines()
                    .skip(at - 1L)
                    .limit(1)
                    .anyMatch(line -> line.matches("\\s*\\[?interface\\.[\\w-]*[*?\\[].*"));
            throw new ConfigException(file + ":" + at + ": not valid TOML: " + error.getMessage()
                    + (barePattern ? "; a pattern needs quotes, as in [interface.\"wg*\"]" : ""));
        }
        ToIntFunction<List<String>> line = path -> {
            TomlPosition position = toml.inputPositionOf(path);
            return position == null ? 1 : position.line();
        };
        List<Assignment> assignments = new ArrayList<>();
        for (List<String> path :
                toml.keyPathSet().stream().sorted(Comparator.comparingInt(line)).toList()) {
            String origin = file + ":" + line.applyAsInt(path);
            String key = String.join(".", path);
            assignments.add(new Assignment(origin, key, asText(requireNonNull(toml.get(path)), origin + ": " + key)));
        }
        return assignments;
    }

    private static String asText(Object value, String place) throws ConfigException {
        if (!(value instanceof TomlArray array)) {
            return value.toString().strip();
        }
        StringJoiner items = new StringJoiner(",", "[", "]");
        for (Object item : array.toList()) {
            if (!(item instanceof String || item instanceof Number)) {
                throw new ConfigException(
                        place + ": a list may hold only strings and numbers; sections take single brackets");
            }
            items.add(item.toString());
        }
        return items.toString();
    }
}
