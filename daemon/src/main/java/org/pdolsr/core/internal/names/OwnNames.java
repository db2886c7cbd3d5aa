package org.pdolsr.core.internal.names;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.core.wire.internal.NameEntry.Kind;
import org.pdolsr.core.wire.internal.NameMessage;
import org.pdolsr.ip.Address;

/**
 * What this node is to announce, in the address families that it runs.
 *
 * @param position as latitude and longitude, with a comma between
 * @param fetches whether the node has a use for the names of others, and so asks for those that it lacks
 */
public record OwnNames(
        List<Host> hosts,
        List<Server> nameServers,
        List<String> services,
        Optional<String> position,
        long intervalMs,
        long validityMs,
        boolean fetches) {
    public static final OwnNames NONE = new OwnNames(List.of(), List.of(), List.of(), Optional.empty(), 0, 0, false);

    /** A name for an address, or if there is none, for this node's main address. */
    public record Host(String name, Optional<Address> address) {
        @Override
        public String toString() {
            return name + address.map(each -> "=" + each).orElse("");
        }
    }

    /** A name server at an address, or if there is none, on this node. */
    public record Server(Optional<Address> address) {
        @Override
        public String toString() {
            return address.map(String::valueOf).orElse("self");
        }
    }

    /** The most that the message can take, in either family. */
    public int sizeBytes() {
        List<String> texts = new ArrayList<>(services);
        hosts.forEach(host -> texts.add(host.name()));
        nameServers.forEach(server -> texts.add(""));
        position.ifPresent(place -> texts.add(place + ",0"));
        return NameMessage.sizeBytes(texts);
    }

    /** The entries for the family of {@code mainAddress}. */
    List<NameEntry> entries(Address mainAddress, boolean gateway) {
        Address none = Address.any(mainAddress.family());
        return Stream.of(
                        hosts.stream()
                                .map(host ->
                                        new NameEntry(Kind.HOST, host.address().orElse(mainAddress), host.name())),
                        nameServers.stream()
                                .map(server -> new NameEntry(
                                        Kind.NAME_SERVER, server.address().orElse(mainAddress), "")),
                        services.stream().map(service -> new NameEntry(Kind.SERVICE, none, service)),
                        position.stream()
                                .map(place -> new NameEntry(Kind.POSITION, none, place + (gateway ? ",1" : ",0"))))
                .flatMap(some -> some)
                .filter(entry -> entry.address().family() == mainAddress.family())
                .distinct()
                .toList();
    }
}
