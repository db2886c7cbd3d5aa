package org.pdolsr.status;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The tables that jsoninfo and txtinfo can be asked for, in the order in which olsrd prints them. */
enum OlsrdSection {
    NEIGHBORS("neighbors", status -> status.olsrd(OlsrdTables::neighbors)),
    LINKS("links", status -> status.olsrd(OlsrdTables::links)),
    ROUTES("routes", status -> status.olsrd(OlsrdTables::routes)),
    HNA("hna", status -> status.olsrd(OlsrdTables::networks)),
    MID("mid", status -> status.olsrd(OlsrdTables::aliases)),
    TOPOLOGY("topology", status -> status.olsrd(OlsrdTables::topology)),
    INTERFACES("interfaces", status -> status.host().ports()),
    TWO_HOP("2hop", status -> status.olsrd(OlsrdTables::neighbors)),
    VERSION("version", status -> List.of(status.host().version()));

    /** txtinfo looks only at the start of a name. */
    private static final int ABBREVIATION = 3;

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final Function<NodeStatus, List<?>> rows;

    OlsrdSection(String label, Function<NodeStatus, List<?>> rows) {
        this.label = label;
        this.rows = rows;
    }

    String label() {
        return label;
    }

    /** Those that a path such as {@code /links/routes} asks for. Names of tables that we lack are passed over. */
    static Optional<Set<OlsrdSection>> named(String path, boolean abbreviated) {
        Set<OlsrdSection> sections = EnumSet.noneOf(OlsrdSection.class);
        for (String name : (path.replace("/", "").isEmpty() ? "all" : path).split("/", -1)) {
            switch (name) {
                case "all" -> sections.addAll(EnumSet.allOf(OlsrdSection.class));
                case "runtime" -> sections.addAll(EnumSet.complementOf(EnumSet.of(VERSION)));
                case "startup" -> sections.add(VERSION);
                case "neighbours" -> sections.addAll(EnumSet.of(NEIGHBORS, LINKS));
                default ->
                    Stream.of(values())
                            .filter(each -> abbreviated
                                    ? name.startsWith(each.label.substring(0, ABBREVIATION))
                                    : name.equals(each.label))
                            .forEach(sections::add);
            }
        }
        return sections.isEmpty() ? Optional.empty() : Optional.of(sections);
    }

    static Map<OlsrdSection, List<?>> gather(Set<OlsrdSection> sections, NodeStatus status) {
        Map<OlsrdSection, List<?>> tables = new EnumMap<>(OlsrdSection.class);
        sections.forEach(section -> tables.put(section, section.rows.apply(status)));
        return tables;
    }
}
