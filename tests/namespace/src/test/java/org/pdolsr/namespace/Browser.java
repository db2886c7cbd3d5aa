package org.pdolsr.namespace;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;

/** Headless Chromium inside a node's namespace, driven by the W3C WebDriver protocol. */
final class Browser {
    private static final Gson GSON = new Gson();

    private final LabNode node;
    private String session = "";

    Browser(Lab lab, LabNode node) throws Exception {
        this.node = node;
        // In a PID namespace of its own, the browser cannot outlive its driver.
        lab.start(node, List.of("unshare", "--pid", "--kill-child", "--mount-proc", "chromedriver", "--port=9515"));
        Patient.eventually(() -> call("GET", "/status", null));
        // Making namespaces takes root, and as root Chromium starts only without its sandbox.
        List<String> flags = List.of("--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking");
        Map<String, Object> wishes =
                Map.of("goog:chromeOptions", Map.of("args", flags), "goog:loggingPrefs", Map.of("browser", "SEVERE"));
        JsonElement made = call("POST", "/session", Map.of("capabilities", Map.of("alwaysMatch", wishes)));
        session = "/session/" + made.getAsJsonObject().get("sessionId").getAsString();
    }

    private JsonElement call(String method, String path, Object body) throws IOException {
        return node.namespace().call(() -> {
            HttpURLConnection http = (HttpURLConnection)
                    URI.create("http://127.0.0.1:9515" + session + path).toURL().openConnection(Proxy.NO_PROXY);
            http.setRequestMethod(method);
            http.setRequestProperty("Connection", "close");
            http.setReadTimeout(120_000);
            if (body != null) {
                http.setDoOutput(true);
                http.getOutputStream().write(GSON.toJson(body).getBytes(StandardCharsets.UTF_8));
            }
            boolean ok = http.getResponseCode() == HttpURLConnection.HTTP_OK;
            try (InputStream in = ok ? http.getInputStream() : http.getErrorStream()) {
                String reply = new String(in.readAllBytes(), StandardCharsets.UTF_8);
                if (!ok) {
                    throw new IOException(reply);
                }
                return JsonParser.parseString(reply).getAsJsonObject().get("value");
            }
        });
    }

    void open(String url, int width, int height) throws IOException {
        Map<String, Object> screen =
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", width < 600);
        call("POST", "/goog/cdp/execute", Map.of("cmd", "Emulation.setDeviceMetricsOverride", "params", screen));
        call("POST", "/url", Map.of("url", url));
    }

    /** The result of a function body, which may be a promise. */
    JsonElement evaluate(String script) throws IOException {
        return call("POST", "/execute/sync", Map.of("script", script, "args", List.of()));
    }

    String text(String selector) throws IOException {
        return evaluate("return document.querySelector('" + selector + "').innerText")
                .getAsString();
    }

    void click(int x, int y) throws IOException {
        List<Map<String, Object>> steps = List.of(
                Map.of("type", "pointerMove", "x", x, "y", y),
                Map.of("type", "pointerDown", "button", 0),
                Map.of("type", "pointerUp", "button", 0));
        call(
                "POST",
                "/actions",
                Map.of("actions", List.of(Map.of("type", "pointer", "id", "mouse", "actions", steps))));
    }

    /** What the page's console has reported as errors. */
    JsonArray errors() throws IOException {
        return call("POST", "/se/log", Map.of("type", "browser")).getAsJsonArray();
    }

    void photograph(Path file) throws IOException {
        Files.createDirectories(file.getParent());
        Files.write(
                file,
                Base64.getDecoder().decode(call("GET", "/screenshot", null).getAsString()));
    }

    void quit() throws IOException {
        call("DELETE", "", null);
    }
}
