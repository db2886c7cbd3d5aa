package org.pdolsr.runtime.internal.socket;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.auth.Authenticator;
import org.pdolsr.auth.Envelope;
import org.pdolsr.core.Datagram;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.runtime.internal.thread.Worker;

/**
 * The sockets of one address family. If keys are set, it signs each datagram that is sent and verifies each that
 * arrives. Only the protocol thread may use it.
 */
public final class AuthenticatedSockets {
    private record Key(String interfaceName, int port) {}

    private final Map<Key, MeshSocket> sockets = new HashMap<>();
    private final LocalNode self;
    private final Journal journal;
    private @Nullable Authenticator authenticator;

    public AuthenticatedSockets(LocalNode self, Journal journal) {
        this.self = self;
        this.journal = journal;
    }

    public void add(String interfaceName, MeshSocket socket) {
        sockets.put(new Key(interfaceName, socket.port()), socket);
    }

    public void remove(String interfaceName) {
        sockets.keySet().removeIf(key -> key.interfaceName().equals(interfaceName));
    }

    /** Sets the keys. With null, datagrams are neither signed nor verified. */
    public void authenticate(Authenticator.@Nullable Config config) {
        if (config == null) {
            authenticator = null;
        } else if (authenticator == null) {
            authenticator = new Authenticator(
                    config,
                    self,
                    journal,
                    new SecureRandom(),
                    (name, datagram) ->
                            transmit(Packet.UDP_PORT, List.of(new Datagram(name, null, ByteBuffer.wrap(datagram)))));
        } else {
            authenticator.reconfigure(config);
        }
    }

    /** Sends to one neighbour, or broadcasts if {@code neighbor} is null. */
    public void send(String interfaceName, int port, @Nullable Address neighbor, ByteBuffer payload) {
        send(port, List.of(new Datagram(interfaceName, neighbor, payload)));
    }

    /** Signs all the datagrams before any leaves, so that they leave back to back. */
    public void send(int port, List<Datagram> datagrams) {
        transmit(
                port,
                authenticator == null
                        ? datagrams
                        : datagrams.stream()
                                .flatMap(each -> Stream.ofNullable(seal(port, each)))
                                .toList());
    }

    private @Nullable Datagram seal(int port, Datagram plain) {
        LocalInterface local = self.find(plain.interfaceName());
        if (authenticator == null) {
            return plain;
        }
        if (local == null) {
            return null;
        }
        Envelope envelope = new Envelope(local.name(), local.address(), plain.neighbor(), port);
        return new Datagram(
                local.name(), plain.neighbor(), ByteBuffer.wrap(authenticator.seal(envelope, plain.payload())));
    }

    private void transmit(int port, List<Datagram> datagrams) {
        Set<MeshSocket> written = new LinkedHashSet<>();
        for (Datagram datagram : datagrams) {
            MeshSocket socket = sockets.get(new Key(datagram.interfaceName(), port));
            if (socket != null) {
                socket.write(datagram.neighbor(), datagram.payload());
                written.add(socket);
            }
        }
        written.forEach(MeshSocket::flush);
    }

    /** The payload of a datagram that arrived, or null if it is to go no further. */
    public byte @Nullable [] admit(Envelope envelope, byte[] datagram) {
        // Linux hands a socket its own broadcasts too.
        if (!self.isPeerAddress(envelope.source())) {
            return null;
        }
        return authenticator == null ? datagram : authenticator.open(envelope, datagram, Worker.nowMs());
    }
}
