package org.pdolsr.config;

/** A mistake in what the user wrote. The message is one line that names the place and the cause. */
public final class ConfigException extends Exception {
    public ConfigException(String message) {
        super(message);
    }
}
