package org.pdolsr.namespace;

import static org.pdolsr.sim.StatusReply.THEN_CLOSE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.pdolsr.config.Plugin;

/** The table of requests that {@link OlsrdStatusTest} puts to both daemons. */
final class OlsrdRequests {
    private static final List<String> FORMS = List.of(
            "%s\n",
            "%s" + THEN_CLOSE,
            "GET %s HTTP/1.0\n",
            "GET %s HTTP/1.1\r\n",
            "GET %s HTTP/1.0\r\n\r\n",
            "GET %s HTTP/1.1\r\nHost: localhost\r\nAccept: */*\r\n\r\n");

    /** Each stands round the name of one table. */
    private static final List<String> ODD_FORMS = List.of(
            "%s",
            "%s\r",
            " \t%s \r\n",
            "%s\n/version\n",
            "%s\0rest\n",
            "\n%s\n",
            "x%s\n",
            "%s HTTP/1.1\r\n\r\n",
            "GET %s\r\n",
            "GET %s HTTP/1.1",
            "GET %s HTTP/1.1\r\nHost: localhost\r\n",
            "GET %s HTTP/1.1\r\nHost: localhost\r\n" + THEN_CLOSE,
            "GET %s HTTP/1.1\r\nno header\r\n\r\n",
            "GET %s HTTP/1.2\r\n\r\n",
            "GET %s HTTP/2.0\r\n\r\n",
            "get\t%s\thttp/1.0\n",
            " GET  %s  HTTP/1.1 \r\n\r\n",
            "GET http://localhost%s HTTP/1.1\r\n\r\n",
            "HEAD %s HTTP/1.1\r\n\r\n",
            "POST %s HTTP/1.1\r\n\r\n",
            "OPTIONS %s HTTP/1.1\r\n\r\n");

    private static final List<String> EMPTY = List.of("", THEN_CLOSE, "\n", "\r\n", " \n", "\r\n\r\n");

    private static final String ON_EVERY_PORT = """
            / // /plain /http /plain/ /nonsense /all /runtime /startup /neighbours /hna /mid /sgw /plugins /config
            /gateways /pudposition /olsrd.conf /con /lin /NetworkGraph /v1/routes /metrics
            %1$s/ //%1$s /plain%1$s /http%1$s /PLAIN/%1$s /plain/http%1$s %1$s/plain %1$s/nonsense %1$s%1$s
            /plain/nonsense /http/nonsense""";

    private OlsrdRequests() {}

    /** Every path in every usual form, and {@link #odd}. */
    static List<String> all(Plugin plugin) {
        String own = switch (plugin) {
            case JSONINFO -> """
                    /neighbors /links /routes /topology /interfaces /2hop /version /LINKS /routes/links/config
                    /links//hna /olsrd.conf/links /runtime/startup""";
            case TXTINFO -> "/nei /rou /top /gat /int /2ho /ver /pud /LIN /linx /rou/lin/sgw /lin//hna /con/lin";
            case NETJSON -> """
                    /NetworkRoutes /NetworkCollection /DeviceConfiguration /DeviceMonitoring /networkgraph
                    /NetworkGraph/NetworkRoutes""";
        };
        List<String> requests = new ArrayList<>(odd(plugin));
        for (String path : (ON_EVERY_PORT.formatted(table(plugin)) + " " + own).split("\\s+")) {
            FORMS.forEach(form -> requests.add(form.formatted(path)));
        }
        return requests;
    }

    /** The empty requests, and one table in every form. */
    static List<String> odd(Plugin plugin) {
        Stream<String> forms = Stream.concat(FORMS.stream(), ODD_FORMS.stream());
        return Stream.concat(EMPTY.stream(), forms.map(form -> form.formatted(table(plugin))))
                .toList();
    }

    private static String table(Plugin plugin) {
        return switch (plugin) {
            case JSONINFO -> "/links";
            case TXTINFO -> "/lin";
            case NETJSON -> "/NetworkGraph";
        };
    }
}
