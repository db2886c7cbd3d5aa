package org.pdolsr.core.internal.message;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.internal.link.Carriage;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Message;

/**
 * The handler of each type of message other than the HELLO. Registering a type also fixes its scope. A type that is not
 * registered is flooded unread (RFC 3626 §3.4).
 */
public final class MessageTable {
    /** Takes a message that goes one hop, from the neighbour that made it. */
    public interface OneHopHandler<T> {
        void handle(Link link, Message message, T body, long nowMs);
    }

    /** Takes the first message of a packet for this node alone. */
    public interface UnicastHandler<T> {
        void handle(Link link, T head, Parcel parcel, long nowMs);
    }

    /**
     * Takes the first copy of a flooded message, and says what it changed. A message that adds or removes a link, alias
     * or network is relayed promptly.
     */
    public interface FloodedHandler<T> {
        Topology.Change handle(Message message, T body, long nowMs);
    }

    /**
     * What else is known of a packet for this node alone.
     *
     * @param rest the messages that follow its first
     * @param arrivalNs when it arrived, on a clock that is good only for comparing such times
     */
    public record Parcel(List<Decoded> rest, Carriage carriage, int sizeBytes, long arrivalNs) {}

    /** A message that has been read, together with its handler. */
    public sealed interface Delivery {}

    /** The delivery of a message that goes one hop. */
    public record OneHop(ObjLongConsumer<Link> action) implements Delivery {}

    /** The delivery of a message that heads a unicast packet. Such a message is ignored anywhere else. */
    public record Unicast(UnicastAction action) implements Delivery {}

    /** The delivery of a flooded message. */
    public record Flooded(LongFunction<Topology.Change> action) implements Delivery {}

    /** A {@link UnicastHandler} that has been given its head. */
    public interface UnicastAction {
        void run(Link link, Parcel parcel, long nowMs);
    }

    private final Map<Object, Function<Decoded, Optional<Delivery>>> types = new HashMap<>();

    private final Set<Object> floodedTypes = new HashSet<>();

    public <T> void oneHop(MessageType<T> type, OneHopHandler<T> handler) {
        register(type, (message, body) -> new OneHop((link, nowMs) -> handler.handle(link, message, body, nowMs)));
    }

    public <T> void unicast(MessageType<T> type, UnicastHandler<T> handler) {
        register(
                type,
                (message, head) -> new Unicast((link, parcel, nowMs) -> handler.handle(link, head, parcel, nowMs)));
    }

    /**
     * Registers a flooded type. If the type has a codec of its own, its messages are not archived as part of their
     * originator's round, and so cannot displace that round.
     */
    public <T> void flooded(MessageType<T> type, FloodedHandler<T> handler) {
        floodedTypes.add(type.key());
        register(type, (message, body) -> new Flooded(nowMs -> handler.handle(message, body, nowMs)));
    }

    private <T> void register(MessageType<T> type, BiFunction<Message, T, Delivery> bind) {
        Function<Decoded, Optional<Delivery>> reader =
                decoded -> type.reader().apply(decoded).map(body -> bind.apply(decoded.message(), body));
        if (types.put(type.key(), reader) != null) {
            throw new IllegalArgumentException("message type " + type.key() + " is registered twice");
        }
    }

    /** As {@link #find}, but null for a flooded message too. That is not read, since it may be a duplicate. */
    public @Nullable Delivery findForNeighbors(Decoded decoded) {
        return floodedTypes.contains(MessageType.keyOf(decoded)) ? null : find(decoded);
    }

    /** Null for a message of an unknown type. */
    public @Nullable Delivery find(Decoded decoded) {
        Function<Decoded, Optional<Delivery>> reader = types.get(MessageType.keyOf(decoded));
        return reader == null ? null : reader.apply(decoded).orElse(null);
    }
}
