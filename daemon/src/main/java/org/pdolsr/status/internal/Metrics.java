package org.pdolsr.status.internal;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.snapshot.NodeSnapshot;
import org.pdolsr.core.internal.snapshot.Part;
import org.pdolsr.core.internal.snapshot.RouterSnapshot;
import org.pdolsr.core.internal.snapshot.SelfSnapshot;
import org.pdolsr.status.Host;
import org.pdolsr.status.Page;
import org.pdolsr.status.Reports;
import org.pdolsr.status.internal.olsrd.OlsrdHost;

/** The Prometheus exposition. There is a series for each link, but none for each route: a mesh has too many. */
record Metrics(
        String release,
        long uptimeMs,
        int nodes,
        int routes,
        int refusedRoutes,
        Reports.Neighbors neighbors,
        Reports.Loads loads,
        Reports.Counters counters) {
    static final Set<Part> PARTS = Set.of(Part.NEIGHBORS, Part.LOAD, Part.COUNTERS);

    private static final double BYTES_PER_MEGABIT = 1e6 / Byte.SIZE;

    static Metrics of(NodeSnapshot node, Host host) {
        List<SelfSnapshot> routers =
                node.routers().stream().map(RouterSnapshot::self).toList();
        Reporter reporter = new Reporter(node, host);
        return new Metrics(
                OlsrdHost.releaseOf(host.version()),
                node.nowMs() - host.startedMs(),
                routers.stream().mapToInt(SelfSnapshot::reachableNodes).sum(),
                routers.stream().mapToInt(SelfSnapshot::routedPrefixes).sum(),
                host.fib().refusals().size(),
                reporter.neighbors(),
                reporter.loads(),
                reporter.counters());
    }

    Page page() {
        Text text = new Text(new StringBuilder());
        text.family("build_info", "gauge", "The running version.");
        text.sample("build_info", label("version", release), 1);
        text.gauge("uptime_seconds", "Time since the daemon started.", uptimeMs / 1000.0);
        text.gauge("nodes", "Other nodes that can be reached.", nodes);
        text.gauge("routes", "Prefixes that are routed.", routes);
        text.gauge("routes_refused", "Routes that the kernel would not take.", refusedRoutes);

        perLink(
                text,
                "link_up",
                "Whether routes can use the link, and it has not failed.",
                link -> link.cost() == null || link.hasFailed() ? 0 : 1);
        perLink(
                text,
                "link_quality_ratio",
                "Share of the neighbor's packets that arrive here.",
                Reports.Neighbor::linkQuality);
        perLink(
                text,
                "link_neighbor_quality_ratio",
                "Share of our packets that arrive there.",
                Reports.Neighbor::neighborLinkQuality);
        perLink(text, "link_cost", "Cost of a usable link; a perfect hop is 1.", Reports.Neighbor::cost);
        perLink(
                text,
                "link_rate_bytes_per_second",
                "The rate that the link's cost is reckoned from.",
                link -> link.rateMbps() == null ? null : Math.round(link.rateMbps() * BYTES_PER_MEGABIT));
        wordPerLink(text, "link_rate_source", "source", "Where the link's rate is from.", Reports.Neighbor::rateSource);
        perLink(
                text,
                "link_round_trip_seconds",
                "Smoothed round trip of probes, timed in whole milliseconds.",
                link -> link.roundTripMs() == null ? null : link.roundTripMs() / 1000);
        wordPerLink(
                text,
                "link_standing",
                "standing",
                "Whether a usable link is trusted, or why it is the last resort.",
                link -> link.cost() == null ? null : link.standing());
        perLink(
                text,
                "link_signal_dbm",
                "Signal strength of the neighbor.",
                link -> link.radio() == null ? null : link.radio().signalDbm());
        perLink(
                text,
                "link_traffic_ratio",
                "Airtime that the neighbor reports in use.",
                link -> link.load() == null ? null : link.load().trafficPercent() / 100);

        perInterface(
                text,
                "interface_traffic_ratio",
                "Airtime in use round the interface.",
                Reports.MeasuredInterface::trafficPercent);
        perInterface(
                text,
                "interface_transmit_ratio",
                "Airtime that the interface sends.",
                Reports.MeasuredInterface::transmitPercent);
        if (loads.own() != null) {
            text.gauge(
                    "tcp_sessions",
                    "TCP sessions that this node handles or overhears.",
                    loads.own().sessions());
        }

        counters.counters().forEach((counter, count) -> {
            String name = counter.replaceFirst("^bytes_(.*)", "$1_bytes") + "_total";
            text.family(name, "counter", "The counter " + counter + " of 'pdolsr show counters'.");
            text.sample(name, "", count);
        });
        return Pages.text("text/plain; version=0.0.4", text.out().toString());
    }

    private void perLink(Text text, String name, String help, Function<Reports.Neighbor, @Nullable Number> figure) {
        text.family(name, "gauge", help);
        for (Reports.Neighbor link : neighbors.neighbors()) {
            Number value = figure.apply(link);
            if (value != null) {
                text.sample(name, labels(link), value);
            }
        }
    }

    /** A word gets a series of its own, so that a change of it does not break the series of the link's figures. */
    private void wordPerLink(
            Text text, String name, String label, String help, Function<Reports.Neighbor, @Nullable String> word) {
        text.family(name, "gauge", help);
        for (Reports.Neighbor link : neighbors.neighbors()) {
            String value = word.apply(link);
            if (value != null) {
                text.sample(name, labels(link) + "," + label(label, value), 1);
            }
        }
    }

    private static String labels(Reports.Neighbor link) {
        return label("interface", link.interfaceName()) + "," + label("neighbor", link.address());
    }

    private void perInterface(
            Text text, String name, String help, ToDoubleFunction<Reports.MeasuredInterface> percent) {
        text.family(name, "gauge", help);
        loads.interfaces()
                .forEach(each -> text.sample(name, label("interface", each.name()), percent.applyAsDouble(each) / 100));
    }

    private static String label(String name, String value) {
        return name + "=\"" + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }

    private record Text(StringBuilder out) {
        void family(String name, String type, String help) {
            out.append("# HELP pdolsr_%s %s\n# TYPE pdolsr_%1$s %s\n".formatted(name, help, type));
        }

        void sample(String name, String labels, Number value) {
            out.append("pdolsr_" + name + (labels.isEmpty() ? "" : "{" + labels + "}") + " " + value + "\n");
        }

        void gauge(String name, String help, Number value) {
            family(name, "gauge", help);
            sample(name, "", value);
        }
    }
}
