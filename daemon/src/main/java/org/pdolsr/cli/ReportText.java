package org.pdolsr.cli;

import static org.pdolsr.cli.Table.decimal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.names.Directory;
import org.pdolsr.status.Reports;

/**
 * The reports as a person reads them.
 *
 * @param labels the name for each address that has one
 */
record ReportText(Map<String, String> labels) {
    String neighbors(Reports.Neighbors report) {
        Table table = new Table(
                "NEIGHBOR",
                "NODE",
                "IFACE",
                "STATE",
                "LQ",
                "NLQ",
                "COST",
                "WILL",
                "MPR",
                "SELECTOR",
                "2-HOP",
                "TRAFFIC",
                "SESSIONS");
        for (Reports.Neighbor neighbor : report.neighbors()) {
            table.row(
                    neighbor.address(),
                    neighbor.mainAddress(),
                    neighbor.interfaceName(),
                    neighbor.state(),
                    decimal(neighbor.linkQuality()),
                    decimal(neighbor.neighborLinkQuality()),
                    decimal(neighbor.cost()),
                    neighbor.willingness(),
                    neighbor.mpr() ? "yes" : "no",
                    neighbor.mprSelector() ? "yes" : "no",
                    neighbor.twoHopNeighbors(),
                    traffic(neighbor.load()),
                    sessions(neighbor.load()));
        }
        return table.labelled("NAME", 1, labels)
                + LinkText.costs("NEIGHBOR", report.neighbors())
                + (report.neighbors().stream().anyMatch(neighbor -> neighbor.radio() != null)
                        ? "\n" + radios(report)
                        : "");
    }

    private static Table radios(Reports.Neighbors report) {
        Table table = new Table("NEIGHBOR", "IFACE", "STATION", "SIGNAL", "BIT RATE", "FAILED FRAMES");
        for (Reports.Neighbor neighbor : report.neighbors()) {
            Reports.RadioLink radio = neighbor.radio();
            if (radio != null) {
                table.row(
                        neighbor.address(),
                        neighbor.interfaceName(),
                        radio.stationPresent() ? "present" : "removed",
                        radio.signalDbm() == null ? null : radio.signalDbm() + " dBm",
                        radio.bitrateMbps() == null ? null : radio.bitrateMbps() + " Mbit/s",
                        radio.transmitFailures());
            }
        }
        return table;
    }

    String routes(Reports.Routes report) {
        Table table = new Table("DESTINATION", "NODE", "COST", "HOPS", "NEXT HOP", "TCP", "UDP", "");
        for (Reports.Route route : report.routes()) {
            table.row(
                    route.destination(),
                    route.node(),
                    decimal(route.cost()),
                    route.hops(),
                    nextHop(route.nextHop()),
                    nextHop(route.tcp())
                            + (route.tcpSpread() == null
                                    ? ""
                                    : " +" + (route.tcpSpread().size() - 1)),
                    nextHop(route.udp()),
                    Objects.requireNonNullElse(route.note(), ""));
        }
        return table.labelled("NAME", 1, labels).toString();
    }

    String topology(Reports.Mesh report) {
        Table links = new Table("FROM", "TO", "LQ", "NLQ", "COST");
        for (Reports.MeshLink link : report.links()) {
            links.row(
                    link.from(),
                    link.to(),
                    decimal(link.linkQuality()),
                    decimal(link.neighborLinkQuality()),
                    decimal(link.cost()));
        }
        Table aliases = new Table("NODE", "ALIAS");
        report.aliases().forEach(alias -> aliases.row(alias.node(), alias.address()));
        Table networks = new Table("NODE", "ANNOUNCES");
        report.networks().forEach(network -> networks.row(network.node(), network.prefix()));
        Table tree = new Table("FAR NODE", "PREVIOUS HOP", "COST");
        report.tree().forEach(link -> tree.row(link.to(), link.from(), decimal(link.cost())));
        Table clusters = new Table("COST", "HOPS", "CLUSTER", "BEHIND");
        report.clusters()
                .forEach(cluster -> clusters.row(
                        decimal(cluster.cost()),
                        cluster.hops(),
                        String.join(" ", cluster.members()),
                        String.join(" ", cluster.adjacent())));
        links.labelled("FROM NAME", 0, labels).labelled("TO NAME", 1, labels);
        List.of(aliases, networks, tree).forEach(table -> table.labelled("NAME", 0, labels));
        return links
                + (report.tree().isEmpty() ? "" : "\n" + tree)
                + (report.clusters().isEmpty() ? "" : "\n" + clusters)
                + (report.aliases().isEmpty() ? "" : "\n" + aliases)
                + (report.networks().isEmpty() ? "" : "\n" + networks);
    }

    String load(Reports.Loads report) {
        Table interfaces = new Table("IFACE", "TRAFFIC", "SENT", "SOURCE");
        StringBuilder notes = new StringBuilder();
        for (Reports.MeasuredInterface each : report.interfaces()) {
            interfaces.row(each.name(), percent(each.trafficPercent()), percent(each.transmitPercent()), each.source());
            each.notes().forEach(note -> notes.append(each.name() + ": " + note + "\n"));
        }
        Table nodes = new Table("NODE", "TRAFFIC", "SESSIONS");
        nodes.row("this node", traffic(report.own()), sessions(report.own()));
        report.nodes().forEach(node -> nodes.row(node.node(), traffic(node.load()), sessions(node.load())));
        return interfaces.toString() + notes + "\n" + nodes.labelled("NAME", 0, labels);
    }

    String loops(Reports.Loops report) {
        if (report.destinations().isEmpty()) {
            return report.prefix() == null
                    ? "On-demand routing is off: on-demand.prefix is unset.\n"
                    : "No loop is cached. A packet that needs one starts a search.\n";
        }
        Table table = new Table("DESTINATION", "STATE", "LOOP", "HOPS", "NODES");
        for (Reports.LoopDestination each : report.destinations()) {
            if (each.loops().isEmpty()) {
                table.row(each.address(), each.state(), null, null, null);
            }
            each.loops()
                    .forEach(loop -> table.row(
                            each.address(),
                            each.state(),
                            loop.state(),
                            loop.nodes().size(),
                            String.join(" ", loop.nodes())));
        }
        return table.labelled("NAME", 0, labels).toString();
    }

    static String counters(Reports.Counters report) {
        Table table = new Table("COUNTER", "VALUE");
        report.counters().forEach((name, count) -> table.row(name, count));
        return table.toString();
    }

    String explanation(Reports.Explanation report) {
        Reports.Route route = report.route();
        Table table = new Table("CANDIDATE", "COST", "HOPS", "SESSIONS", "TRAFFIC", "LESS OUR TCP", "LESS OUR UDP");
        for (Reports.Option option : report.candidates()) {
            table.row(
                    nextHop(option.nextHop()),
                    decimal(option.cost()),
                    option.hops(),
                    sessions(option.load()),
                    traffic(option.load()),
                    percent(option.tcpTrafficPercent()),
                    percent(option.udpTrafficPercent()));
        }
        List<Reports.Neighbor> firstLinks = report.candidates().stream()
                .map(Reports.Option::firstLink)
                .filter(Objects::nonNull)
                .toList();
        boolean shared = report.gatewayReason() != null;
        return """
                Route to %s, at node %s%s%s

                %s
                TCP    via %s: %s
                UDP    via %s: %s
                Other  via %s: the shortest path%s
                """.formatted(
                        route.destination(),
                        named(route.node()),
                        route.note() == null ? "" : " (" + route.note() + ")",
                        shared ? named("\nOne of several gateways: " + report.gatewayReason()) : "",
                        table.labelled("NAME", 0, labels)
                                + paths(report.candidates())
                                + LinkText.costs("FIRST LINK", firstLinks),
                        named(report.tcp().nextHop().gateway()),
                        named(report.tcp().reason()),
                        named(report.udp().nextHop().gateway()),
                        named(report.udp().reason()),
                        named(route.nextHop().gateway()),
                        shared ? " that leads to the same gateway" : "");
    }

    private String named(String sentence) {
        return Directory.annotate(sentence, labels);
    }

    /** It is empty where no candidate reports its load. */
    private static String paths(List<Reports.Option> options) {
        Table table = new Table("PATH VIA", "BOTTLENECK FOR TCP", "BOTTLENECK FOR UDP", "TCP WEIGHT");
        options.forEach(option -> table.row(
                nextHop(option.nextHop()),
                relay(option.tcpBottleneck()),
                relay(option.udpBottleneck()),
                option.tcpWeight()));
        return options.stream().allMatch(option -> option.udpBottleneck() == null) ? "" : "\n" + table;
    }

    private static @Nullable String relay(Reports.@Nullable LoadedNode relay) {
        return relay == null ? null : traffic(relay.load()) + " at " + relay.node();
    }

    private static String nextHop(Reports.NextHop nextHop) {
        return nextHop.gateway() + " on " + nextHop.interfaceName();
    }

    private static @Nullable String traffic(Reports.@Nullable Load load) {
        return load == null ? null : percent(load.trafficPercent());
    }

    private static @Nullable Integer sessions(Reports.@Nullable Load load) {
        return load == null ? null : load.sessions();
    }

    private static @Nullable String percent(@Nullable Double value) {
        return value == null ? null : String.format(Locale.ROOT, "%.1f %%", value);
    }
}
