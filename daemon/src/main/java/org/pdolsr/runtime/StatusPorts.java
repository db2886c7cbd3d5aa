package org.pdolsr.runtime;

import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.pdolsr.config.Endpoint;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Plugin;
import org.pdolsr.config.Settings;
import org.pdolsr.status.Access;
import org.pdolsr.status.Site;
import org.pdolsr.status.StatusServer;

/** Opens the status ports that the settings name. One that cannot be opened does not stop the routing. */
final class StatusPorts {
    private static final Logger LOG = Logger.getLogger(StatusPorts.class.getName());

    private StatusPorts() {}

    /** Who may ask follows {@code settings} through reloads. */
    static void open(Transport transport, Supplier<Settings> settings, StatusServer.Source source) {
        Optional<Endpoint> own = settings.get().get(Keys.HTTP_LISTEN);
        Map<Plugin, Endpoint> plugins = new EnumMap<>(Plugin.class);
        for (Plugin plugin : Plugin.values()) {
            settings.get().get(plugin.listen()).ifPresent(endpoint -> plugins.put(plugin, endpoint));
        }
        if (own.isEmpty() && plugins.isEmpty()) {
            return;
        }
        StatusServer server = new StatusServer(transport.newServer("status"), source);
        own.ifPresent(endpoint -> {
            try {
                server.listen(
                        endpoint.toSocketAddress(),
                        Site.OWN,
                        () -> new Access(null, settings.get().get(Keys.HTTP_HOSTS), true),
                        settings);
                LOG.info("status at http://" + endpoint + "/");
            } catch (IOException e) {
                LOG.warning(
                        "cannot serve status on " + endpoint + " (" + e.getMessage() + "); routing goes on, but show"
                                + " and explain need that address to be up and free, or another http.listen");
            }
        });
        plugins.forEach((plugin, endpoint) -> {
            try {
                server.listen(
                        endpoint.toSocketAddress(),
                        Site.valueOf(plugin.name()),
                        () -> {
                            Settings now = settings.get();
                            return new Access(
                                    now.get(plugin.accept()), now.get(Keys.HTTP_HOSTS), now.get(plugin.httpHeaders()));
                        },
                        settings);
                LOG.info(plugin + " at " + endpoint);
            } catch (IOException e) {
                LOG.warning(
                        "cannot serve " + plugin + " on " + endpoint + " (" + e.getMessage() + "); routing goes on");
            }
        });
    }
}
