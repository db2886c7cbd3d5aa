package org.pdolsr.sim;

import java.util.ArrayList;
import java.util.List;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Settings;
import org.pdolsr.core.model.RouterConfig;

/** Router configurations for tests, made as the daemon makes them. */
public final class Configs {
    private Configs() {}

    /** The defaults, changed by {@code KEY=VALUE} settings. */
    public static Settings settings(String... settings) throws ConfigException {
        List<Assignment> assignments = new ArrayList<>();
        for (String setting : settings) {
            assignments.add(Assignment.ofOption(setting));
        }
        return Settings.of(assignments);
    }

    public static RouterConfig router(String... settings) {
        try {
            return settings(settings).router();
        } catch (ConfigException e) {
            throw new AssertionError(e);
        }
    }
}
