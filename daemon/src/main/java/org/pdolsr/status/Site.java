package org.pdolsr.status;

import static java.util.Objects.requireNonNull;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.pdolsr.ip.Prefix;

/** What one port serves. */
public enum Site {
    /** {@code http.listen}. */
    OWN,
    JSONINFO,
    TXTINFO,
    NETJSON;

    /** Copies what it needs on the protocol thread, and returns the rest of the work. */
    interface Query extends Function<NodeStatus, Supplier<Page>> {}

    private static <T> Query query(Function<NodeStatus, T> gather, Function<T, Page> render) {
        return status -> {
            T copy = gather.apply(status);
            return () -> render.apply(copy);
        };
    }

    Query queryFor(String target) {
        try {
            QueryStringDecoder uri = new QueryStringDecoder(target);
            Optional<Query> query = switch (this) {
                case OWN -> own(uri).or(() -> jsoninfo(uri.path())).or(() -> netjson(uri.path()));
                case JSONINFO -> jsoninfo(uri.path());
                case TXTINFO ->
                    OlsrdSection.named(uri.path(), true)
                            .map(sections -> query(status -> OlsrdSection.gather(sections, status), Txtinfo::page));
                case NETJSON -> netjson(uri.path());
            };
            return query.orElseThrow(() -> new StatusException(StatusException.NOT_FOUND, "try " + hint()));
        } catch (IllegalArgumentException e) {
            throw new StatusException(StatusException.BAD_REQUEST, String.valueOf(e.getMessage()));
        }
    }

    private String hint() {
        return switch (this) {
            case OWN -> "/v1/neighbors, routes, topology, load, loops, counters or explain?destination=ADDRESS";
            case JSONINFO, TXTINFO -> "/links, /neighbors, /2hop, /routes, /topology, /hna, /mid, /interfaces or /all";
            case NETJSON -> "/NetworkGraph, /NetworkRoutes or /NetworkCollection";
        };
    }

    private static Optional<Query> own(QueryStringDecoder uri) {
        return Optional.ofNullable(
                switch (uri.path()) {
                    case "/v1/neighbors" -> query(NodeStatus::neighbors, Page::json);
                    case "/v1/routes" -> query(NodeStatus::routes, Page::json);
                    case "/v1/topology" -> query(NodeStatus::topology, Page::json);
                    case "/v1/load" -> query(NodeStatus::loads, Page::json);
                    case "/v1/loops" -> query(NodeStatus::loops, Page::json);
                    case "/v1/counters" -> query(NodeStatus::counters, Page::json);
                    case "/v1/explain" -> {
                        Prefix destination = Prefix.parse(uri.parameters()
                                .getOrDefault("destination", List.of(""))
                                .get(0));
                        yield query(status -> status.explainAny(destination), Page::json);
                    }
                    case "/metrics" -> query(Metrics::of, Metrics::page);
                    case "/" -> file("/map/index.html", "text/html");
                    case "/map.css" -> file("/map/map.css", "text/css");
                    case "/map.js", "/mesh.js", "/drawing.js" -> file("/map" + uri.path(), "text/javascript");
                    case "/d3.js" -> file("/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js", "text/javascript");
                    default -> null;
                });
    }

    private static Query file(String resource, String contentType) {
        return status -> () -> {
            try (InputStream in = requireNonNull(Site.class.getResourceAsStream(resource))) {
                return new Page(Page.OK, contentType + "; charset=utf-8", ByteBuffer.wrap(in.readAllBytes()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    private static Optional<Query> jsoninfo(String path) {
        return OlsrdSection.named(path, false).map(sections -> status -> Jsoninfo.of(sections, status));
    }

    private static Optional<Query> netjson(String path) {
        return Optional.ofNullable(
                switch (path.replaceAll("/+$", "")) {
                    case "/NetworkGraph" -> query(NetJson::graph, Page::json);
                    case "/NetworkRoutes" -> query(NetJson::routes, Page::json);
                    case "", "/NetworkCollection" -> query(NetJson::collection, Page::json);
                    default -> null;
                });
    }
}
