package org.pdolsr.runtime.internal.radio;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pdolsr.ip.HostAddress;

/**
 * What the daemon has done to an interface. It is kept in the interface's alias, where the next run finds it, and it
 * vanishes with the state that it describes. The kernel reports neither the mesh ID, nor who added an address.
 *
 * @param join the last that succeeded
 * @param address the one that the daemon added
 */
record Stamp(Optional<Join> join, Optional<HostAddress> address) {
    static final Stamp NONE = new Stamp(Optional.empty(), Optional.empty());

    private static final Pattern FORM =
            Pattern.compile("pdolsr(?: cell=(\\p{XDigit}{8}) carrier=(\\d{1,9}))?(?: address=(\\S+))?");

    /**
     * A join.
     *
     * @param carrierChanges the kernel's count afterwards, which rises if anyone leaves or joins again
     */
    record Join(int cellChecksum, int carrierChanges) {}

    /** Empty for an alias that is someone else's. */
    static Optional<Stamp> parse(String alias) {
        Matcher parts = FORM.matcher(alias.isEmpty() ? "pdolsr" : alias);
        if (!parts.matches()) {
            return Optional.empty();
        }
        try {
            return Optional.of(new Stamp(
                    Optional.ofNullable(parts.group(1))
                            .map(cell ->
                                    new Join(Integer.parseUnsignedInt(cell, 16), Integer.parseInt(parts.group(2)))),
                    Optional.ofNullable(parts.group(3)).map(HostAddress::parse)));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    @Override
    public String toString() {
        return "pdolsr"
                + join.map(each -> String.format(
                                Locale.ROOT, " cell=%08x carrier=%d", each.cellChecksum(), each.carrierChanges()))
                        .orElse("")
                + address.map(host -> " address=" + host).orElse("");
    }
}
