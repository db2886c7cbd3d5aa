package org.pdolsr.status;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import org.pdolsr.config.Endpoint;

/** Asks the daemon in this network namespace for a report. */
public record StatusClient(Endpoint server) {
    private static final int TIMEOUT_MS = 20_000;

    /** The JSON at a path such as {@code /v1/routes}. A refusal becomes an exception with the daemon's words. */
    public String get(String path) throws IOException {
        HttpURLConnection http = (HttpURLConnection)
                URI.create("http://" + server + path).toURL().openConnection(Proxy.NO_PROXY);
        http.setConnectTimeout(TIMEOUT_MS);
        http.setReadTimeout(TIMEOUT_MS);
        boolean ok;
        String body;
        try {
            ok = http.getResponseCode() == HttpURLConnection.HTTP_OK;
            try (InputStream in = ok ? http.getInputStream() : http.getErrorStream()) {
                body = in == null ? "" : new String(in.readAllBytes(), StandardCharsets.UTF_8);
            }
        } catch (IOException e) {
            throw new IOException(
                    "no daemon answers at " + server + " (" + e.getMessage() + "); start one with 'pdolsr run',"
                            + " or give its http.listen with --address",
                    e);
        } finally {
            http.disconnect();
        }
        if (!ok) {
            throw new IOException(Objects.requireNonNullElse(
                    parse(body, Reports.Problem.class).error(), notOurs()));
        }
        return body;
    }

    /** Reads what {@link #get} returned. */
    public <T> T parse(String json, Class<T> type) throws IOException {
        try {
            return Optional.ofNullable(new Gson().fromJson(json, type)).orElseThrow(() -> new IOException(notOurs()));
        } catch (JsonParseException e) {
            throw new IOException(notOurs(), e);
        }
    }

    private String notOurs() {
        return "the server at " + server + " is not pdolsr";
    }
}
