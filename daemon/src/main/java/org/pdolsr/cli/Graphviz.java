package org.pdolsr.cli;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.pdolsr.status.Reports;

/** The topology in Graphviz's DOT language. */
final class Graphviz {
    private Graphviz() {}

    static String of(Reports.Mesh mesh, Map<String, String> labels) {
        StringBuilder dot = new StringBuilder("digraph mesh {\n");
        mesh.links().forEach(link -> edge(dot, link.from(), link.to(), costing(link.cost())));
        Set<List<String>> drawn = mesh.links().stream()
                .map(link -> List.of(link.from(), link.to()))
                .collect(Collectors.toSet());
        mesh.tree().stream()
                .filter(link -> !drawn.contains(List.of(link.from(), link.to())))
                .forEach(link -> edge(dot, link.from(), link.to(), costing(link.cost()) + ", style=dashed"));
        for (Reports.Cluster cluster : mesh.clusters()) {
            String head = cluster.members().get(0);
            if (cluster.members().size() > 1) {
                String members =
                        cluster.members().stream().map(Graphviz::quoted).collect(Collectors.joining("; "));
                dot.append("  subgraph " + quoted("cluster " + head) + " { " + members + " }\n");
            }
            cluster.adjacent().forEach(node -> edge(dot, node, head, "style=dashed"));
        }
        for (Reports.Network network : mesh.networks()) {
            dot.append("  " + quoted(network.prefix()) + " [shape=box]\n");
            edge(dot, network.node(), network.prefix(), "style=dotted");
        }
        labels.forEach((address, name) -> {
            if (dot.indexOf(quoted(address)) >= 0) {
                dot.append("  " + quoted(address) + " [label=" + quoted(name) + "]\n");
            }
        });
        return dot.append("}\n").toString();
    }

    private static String costing(double cost) {
        return String.format(Locale.ROOT, "label=\"%.2f\"", cost);
    }

    private static void edge(StringBuilder dot, String from, String to, String attributes) {
        dot.append("  " + quoted(from) + " -> " + quoted(to) + " [" + attributes + "]\n");
    }

    private static String quoted(String name) {
        return '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
