package org.pdolsr.sim;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a status port answered, taken apart.
 *
 * @param statusLine empty if there were no HTTP headers
 */
public record StatusReply(String statusLine, Map<String, String> headers, String body) {
    /** Ends a request after which the client closes its half of the connection. Otherwise that is left open. */
    public static final String THEN_CLOSE = "<close>";

    private static final int TIMEOUT_MS = 20_000;

    /** Sends a request, reads until the server closes, and closes the socket. */
    public static StatusReply ask(Socket connected, String request) throws IOException {
        try (Socket socket = connected) {
            socket.setSoTimeout(TIMEOUT_MS);
            socket.getOutputStream().write(request.replace(THEN_CLOSE, "").getBytes(StandardCharsets.ISO_8859_1));
            if (request.endsWith(THEN_CLOSE)) {
                socket.shutdownOutput();
            }
            return parse(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    private static StatusReply parse(String text) {
        if (!text.startsWith("HTTP/")) {
            return new StatusReply("", Map.of(), text);
        }
        String[] parts = text.split("\r\n\r\n", 2);
        List<String> head = parts[0].lines().toList();
        Map<String, String> headers = new LinkedHashMap<>();
        head.stream().skip(1).map(line -> line.split(":", 2)).forEach(pair -> headers.put(pair[0], pair[1].strip()));
        return new StatusReply(head.get(0), headers, parts[1]);
    }

    public JsonObject json() {
        return JsonParser.parseString(body).getAsJsonObject();
    }

    /** The path and type of every JSON field. Typed readers refuse 1.0 for an integer, so the two differ. */
    public Set<String> fields() {
        Set<String> fields = new TreeSet<>();
        json().asMap().forEach((name, value) -> collect(name, value, fields));
        return fields;
    }

    private static void collect(String path, JsonElement value, Set<String> fields) {
        if (value.isJsonObject()) {
            fields.add(path + " object");
            value.getAsJsonObject().asMap().forEach((name, field) -> collect(path + "." + name, field, fields));
        } else if (value.isJsonArray()) {
            fields.add(path + " list");
            value.getAsJsonArray().forEach(item -> collect(path + "[]", item, fields));
        } else {
            JsonPrimitive primitive = value.getAsJsonPrimitive();
            String number = primitive.getAsString().contains(".") ? " real" : " integer";
            fields.add(path + (primitive.isString() ? " text" : primitive.isBoolean() ? " flag" : number));
        }
    }
}
