package org.pdolsr.core.wire.internal;

import java.util.Locale;
import java.util.regex.Pattern;
import org.pdolsr.ip.Address;

/**
 * One entry of a name message, as olsrd's nameservice plugin defines them. Every instance has passed the checks, so its
 * text is short, printable ASCII.
 *
 * @param address that of the host or name server. For the other kinds it means nothing.
 * @param text empty for a name server
 */
public record NameEntry(Kind kind, Address address, String text) {
    public static final int MAX_TEXT_BYTES = 127;

    /** The entry types. The plugin's fifth, a MAC address, is passed over. */
    public enum Kind {
        HOST(0),
        NAME_SERVER(1),
        SERVICE(2),
        POSITION(3);

        final int type;

        Kind(int type) {
            this.type = type;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Loaded with the first name, so that a mesh without any does not pay for them. */
    private static final class Forms {
        private static final String LABEL = "\\w[\\w-]{0,62}";

        /** A name of digits and dots alone could pass for an address. */
        static final Pattern HOST = Pattern.compile("(?![\\d.]+$)" + LABEL + "(\\." + LABEL + ")*");

        static final Pattern SERVICE =
                Pattern.compile("\\p{Alnum}+://[\\w.-]+:\\d+[\\w/?.=#-]*\\|(tcp|udp)\\|[ -~&&[^|\\\\']]+");
        static final Pattern POSITION = Pattern.compile("-?\\d{1,2}(\\.\\d+)?,-?\\d{1,3}(\\.\\d+)?,[01]");
    }

    public NameEntry {
        if (!isValid(kind, address, text)) {
            throw new IllegalArgumentException("not a valid " + kind + " entry");
        }
    }

    static boolean isValid(Kind kind, Address address, String text) {
        return switch (kind) {
            case HOST -> address.isRoutable() && isHostName(text);
            case NAME_SERVER -> address.isRoutable() && text.isEmpty();
            case SERVICE -> isService(text);
            case POSITION -> matches(Forms.POSITION, text);
        };
    }

    public static boolean isHostName(String text) {
        return matches(Forms.HOST, text);
    }

    /** Whether the text has the form of {@code http://hill.olsr:80/|tcp|Camera}. */
    public static boolean isService(String text) {
        return matches(Forms.SERVICE, text);
    }

    private static boolean matches(Pattern form, String text) {
        return text.length() <= MAX_TEXT_BYTES && form.matcher(text).matches();
    }
}
