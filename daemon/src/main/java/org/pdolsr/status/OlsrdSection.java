package org.pdolsr.status;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What jsoninfo and txtinfo can be asked for, in the order in which olsrd prints it. */
enum OlsrdSection {
    NEIGHBORS("neighbors", status -> status.olsrd(OlsrdTables::neighbors)),
    LINKS("links", status -> status.olsrd(OlsrdTables::links)),
    ROUTES("routes", status -> status.olsrd(OlsrdTables::routes)),
    HNA("hna", status -> status.olsrd(OlsrdTables::networks)),
    MID("mid", status -> status.olsrd(OlsrdTables::aliases)),
    TOPOLOGY("topology", status -> status.olsrd(OlsrdTables::topology)),
    GATEWAYS("gateways"),
    INTERFACES("interfaces", status -> status.host().ports()),
    TWO_HOP("2hop", status -> status.olsrd(OlsrdTables::neighbors)),
    SMART_GATEWAYS("sgw"),
    POSITION("pudPosition"),
    VERSION("version", status -> List.of(status.host().version())),
    CONFIG("config"),
    PLUGINS("plugins"),
    /** It has a format of its own, and gives way to any other section in the same request. */
    OLSRD_CONF("olsrd.conf");

    /** Those that {@code http.listen} serves too. The others tell of one family's settings, or are empty. */
    static final Set<OlsrdSection> TABLES =
            Set.of(NEIGHBORS, LINKS, ROUTES, HNA, MID, TOPOLOGY, INTERFACES, TWO_HOP, VERSION);

    private static final int ABBREVIATION = 3;

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final Function<NodeStatus, List<?>> rows;

    OlsrdSection(String label) {
        this(label, status -> List.of());
    }

    OlsrdSection(String label, Function<NodeStatus, List<?>> rows) {
        this.label = label;
        this.rows = rows;
    }

    String label() {
        return label;
    }

    /** Empty if one of the names is unknown. No names at all ask for everything. */
    static Optional<Set<OlsrdSection>> all(List<String> names, Function<String, Set<OlsrdSection>> meaning) {
        Set<OlsrdSection> sections = EnumSet.noneOf(OlsrdSection.class);
        for (String name : names.isEmpty() ? List.of("all") : names) {
            Set<OlsrdSection> named = meaning.apply(name);
            if (named.isEmpty()) {
                return Optional.empty();
            }
            sections.addAll(named);
        }
        return Optional.of(sections);
    }

    /** Those that one name in a path stands for. */
    static Set<OlsrdSection> ofJsoninfo(String name) {
        return named(name, section -> name.equals(section.label.toLowerCase(Locale.ROOT)));
    }

    /** olsrd knows only the first three letters. Here the name of a table may go on, up to that in jsoninfo. */
    static Set<OlsrdSection> ofTxtinfo(String name) {
        return switch (name) {
            case "gat" -> Set.of(GATEWAYS);
            case "sgw" -> Set.of(SMART_GATEWAYS);
            case "con" -> Set.of(OLSRD_CONF);
            default ->
                named(
                        name,
                        each -> TABLES.contains(each) && name.length() >= ABBREVIATION && each.label.startsWith(name));
        };
    }

    private static Set<OlsrdSection> named(String name, Predicate<OlsrdSection> isNamed) {
        return switch (name) {
            case "all" -> EnumSet.range(NEIGHBORS, PLUGINS);
            case "runtime" -> EnumSet.range(NEIGHBORS, POSITION);
            case "startup" -> EnumSet.range(VERSION, PLUGINS);
            case "neighbours" -> EnumSet.of(NEIGHBORS, LINKS);
            default -> Stream.of(values()).filter(isNamed).collect(Collectors.toSet());
        };
    }

    static Map<OlsrdSection, List<?>> gather(Set<OlsrdSection> sections, NodeStatus status) {
        Map<OlsrdSection, List<?>> tables = new EnumMap<>(OlsrdSection.class);
        sections.forEach(section -> tables.put(section, section.rows.apply(status)));
        tables.remove(OLSRD_CONF);
        return tables;
    }
}
