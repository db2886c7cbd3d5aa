package org.pdolsr.status;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pdolsr.core.Router;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.ip.Address;

/** The documents of netjson.org, as olsrd's netjson plugin fills them. */
final class NetJson {
    private NetJson() {}

    static Optional<Query> query(String path) {
        return Optional.ofNullable(
                switch (path) {
                    case "/NetworkGraph" -> Query.of(NetJson::graph, Page::json);
                    case "/NetworkRoutes" -> Query.of(NetJson::routes, Page::json);
                    case "/NetworkCollection" -> Query.of(NetJson::collection, Page::json);
                    default -> null;
                });
    }

    private static Map<String, Object> begin(String type, NodeStatus status) {
        LocalNode self = status.routers().get(0).state().self();
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("type", type);
        document.put("protocol", "olsrv1");
        document.put("version", status.host().release());
        document.put(
                "metric",
                switch (self.dialect()) {
                    case ETX -> "etx_ff";
                    case ETX_ETH -> "etx_ffeth";
                    case HOPS -> "hop";
                });
        document.put("revision", status.host().version());
        document.put("router_id", self.mainAddress().toString());
        return document;
    }

    private static Map<String, Object> costing(double cost, Map<String, String> ends) {
        Map<String, Object> row = new TreeMap<>(ends);
        row.put("cost", Math.round(1e3 * cost) / 1e3);
        row.put("cost_text", Txtinfo.decimal(cost));
        return row;
    }

    private static Map<String, Object> graph(NodeStatus status) {
        List<OlsrdTables.Edge> edges = status.olsrd(OlsrdTables::topology);
        Map<String, Set<String>> nodes = new LinkedHashMap<>();
        for (Router router : status.routers()) {
            LocalNode self = router.state().self();
            nodes.put(
                    self.mainAddress().toString(),
                    self.aliases().stream().map(Address::toString).collect(Collectors.toSet()));
        }
        edges.forEach(edge -> Stream.of(edge.from(), edge.to()).forEach(node -> nodes.putIfAbsent(node, Set.of())));
        status.olsrd(OlsrdTables::aliases)
                .forEach(node -> nodes.put(node.main(), node.aliases().keySet()));

        List<Map<String, Object>> rows = new ArrayList<>();
        nodes.forEach((id, aliases) -> rows.add(
                new TreeMap<>(aliases.isEmpty() ? Map.of("id", id) : Map.of("id", id, "local_addresses", aliases))));
        Map<String, Object> document = begin("NetworkGraph", status);
        document.put("nodes", rows);
        document.put(
                "links",
                edges.stream()
                        .map(edge -> costing(edge.cost(), Map.of("source", edge.from(), "target", edge.to())))
                        .toList());
        return document;
    }

    private static Map<String, Object> routes(NodeStatus status) {
        Map<String, Object> document = begin("NetworkRoutes", status);
        document.put(
                "routes",
                status.olsrd(OlsrdTables::routes).stream()
                        .map(route -> costing(
                                route.cost(),
                                Map.of(
                                        "destination", route.destination().toString(),
                                        "next", route.gateway(),
                                        "device", route.interfaceName())))
                        .toList());
        return document;
    }

    private static Map<String, Object> collection(NodeStatus status) {
        Map<String, Object> document = new LinkedHashMap<>(Map.of("type", "NetworkCollection"));
        document.put("collection", List.of(routes(status), graph(status)));
        return document;
    }
}
