package org.pdolsr.status.internal;

import static java.util.Objects.requireNonNull;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.keys.NameKeys;
import org.pdolsr.core.internal.snapshot.NodeSnapshot;
import org.pdolsr.core.internal.snapshot.Part;
import org.pdolsr.ip.Prefix;
import org.pdolsr.status.Page;
import org.pdolsr.status.internal.http.StatusException;
import org.pdolsr.status.internal.olsrd.OlsrdSection;

/** The paths of {@code http.listen}. */
final class OwnPages {
    private OwnPages() {}

    static Query queryFor(String target, Settings settings) {
        try {
            QueryStringDecoder uri = new QueryStringDecoder(target);
            return own(uri, settings.get(NameKeys.SUFFIX))
                    .or(() -> jsoninfo(uri.path(), settings))
                    .or(() -> netjson(uri.path()))
                    .orElseThrow(() -> new StatusException(
                            StatusException.NOT_FOUND,
                            "try /v1/neighbors, routes, topology, load, loops, names, counters"
                                    + " or explain?destination=ADDRESS"));
        } catch (IllegalArgumentException e) {
            throw new StatusException(StatusException.BAD_REQUEST, String.valueOf(e.getMessage()));
        }
    }

    private static Optional<Query> own(QueryStringDecoder uri, String suffix) {
        return Optional.ofNullable(
                switch (uri.path()) {
                    case "/v1/neighbors" -> report(Reporter::neighbors, Part.NEIGHBORS);
                    case "/v1/routes" -> report(Reporter::routes, Part.ROUTES);
                    case "/v1/topology" ->
                        report(Reporter::topology, Part.TOPOLOGY, Part.ALIASES, Part.NETWORKS, Part.VIEW);
                    case "/v1/load" -> report(Reporter::loads, Part.LOAD);
                    case "/v1/loops" -> Query.ofOnDemand(onDemand -> Pages.json(Explainer.loops(onDemand)));
                    case "/v1/names" ->
                        Query.of(NodeSnapshot.DIRECTORY, (node, host) -> Pages.json(NameReport.of(node, suffix)));
                    case "/v1/counters" -> report(Reporter::counters, Part.COUNTERS);
                    case "/v1/explain" -> {
                        Prefix destination = Prefix.parse(uri.parameters()
                                .getOrDefault("destination", List.of(""))
                                .get(0));
                        yield Query.ofDestination(
                                destination,
                                (way, host) -> Pages.json(Explainer.explain(destination, way, host.fib())));
                    }
                    case "/metrics" ->
                        Query.of(
                                Metrics.PARTS,
                                (node, host) -> Metrics.of(node, host).page());
                    case "/" -> file("/map/index.html", "text/html");
                    case "/map.css" -> file("/map/map.css", "text/css");
                    case "/map.js", "/mesh.js", "/drawing.js" -> file("/map" + uri.path(), "text/javascript");
                    case "/d3.js" -> file("/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js", "text/javascript");
                    default -> null;
                });
    }

    private static Query report(Function<Reporter, Record> report, Part... parts) {
        return Query.of(Set.of(parts), (node, host) -> Pages.json(report.apply(new Reporter(node, host))));
    }

    private static Query file(String resource, String contentType) {
        return Query.fixed(() -> {
            try (InputStream in = requireNonNull(OwnPages.class.getResourceAsStream(resource))) {
                return new Page(Pages.OK, contentType + "; charset=utf-8", ByteBuffer.wrap(in.readAllBytes()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** The jsoninfo tables that a path names. Unknown names are ignored here, whereas olsrd's port refuses them. */
    private static Optional<Query> jsoninfo(String path, Settings settings) {
        Set<OlsrdSection> sections = EnumSet.noneOf(OlsrdSection.class);
        for (String name : (path.replace("/", "").isEmpty() ? "all" : path).split("/", -1)) {
            sections.addAll(OlsrdSection.ofJsoninfo(name));
        }
        sections.retainAll(OlsrdSection.TABLES);
        return sections.isEmpty() ? Optional.empty() : Optional.of(OlsrdPages.jsoninfo(sections, settings));
    }

    private static Optional<Query> netjson(String path) {
        return OlsrdPages.netjson(path.replaceAll("/+$", ""));
    }
}
