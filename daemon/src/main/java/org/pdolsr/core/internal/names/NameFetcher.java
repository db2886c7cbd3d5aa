package org.pdolsr.core.internal.names;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.pdolsr.core.internal.link.Transmitter;
import org.pdolsr.core.model.Budget;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.RoutingTable;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.internal.NameExchange;
import org.pdolsr.core.wire.internal.NameMessage;
import org.pdolsr.ip.Address;

/**
 * Fetches the names of nodes that are routed to but have sent none that we heard, from the next hop towards each. A
 * neighbour that lacks them too asks its own next hop, and hands them on when they come. So names follow the routes to
 * a newcomer, or across a partition that has healed, within seconds.
 *
 * <p>A node may simply have no name, so each is asked for only a few times.
 */
final class NameFetcher {
    /** The wait before the first request, in which the node's own flood may still come. It doubles with each. */
    private static final long FIRST_WAIT_MS = 1000;

    private static final int TRIES = 5;

    /** How long a neighbour's request stands. */
    private static final long OWED_MS = 20_000;

    private static final int MAX_REQUEST_BYTES = 512;

    private record Search(int tries, long dueMs) {}

    /** A node's names, which a neighbour on an interface waits for. */
    private record Debt(String interfaceName, Address node) {}

    private final Map<Address, Search> searches = new TreeMap<>();

    /** With the time at which each lapses. */
    private final Map<Debt, Long> debts = new LinkedHashMap<>();

    private final Budget handovers = new Budget(16, () -> 100);
    private final LocalNode self;
    private final Neighborhood neighborhood;
    private final Transmitter transmitter;
    private final NameSet names;
    private final NameOriginator originator;
    private RoutingTable table = RoutingTable.EMPTY;

    NameFetcher(
            LocalNode self,
            Neighborhood neighborhood,
            Transmitter transmitter,
            NameSet names,
            NameOriginator originator) {
        this.self = self;
        this.neighborhood = neighborhood;
        this.transmitter = transmitter;
        this.names = names;
        this.originator = originator;
    }

    /** Takes new routes. With {@code forAll}, every node that they lead to is sought, asked for or not. */
    void routesChanged(RoutingTable next, boolean forAll, long nowMs) {
        table = next;
        searches.keySet().retainAll(table.candidates().keySet());
        if (forAll) {
            table.candidates().keySet().forEach(node -> seek(node, nowMs + FIRST_WAIT_MS));
        }
    }

    private void seek(Address node, long dueMs) {
        if (!names.has(node)) {
            searches.putIfAbsent(node, new Search(0, dueMs));
        }
    }

    void requestArrived(Link link, NameExchange.Request request, long nowMs) {
        if (!link.isSymmetric() || !self.owns(request.addressee())) {
            return;
        }
        for (Address node : request.nodes()) {
            boolean routed = table.candidates().containsKey(node);
            if (routed || names.has(node) || node.equals(self.mainAddress())) {
                debts.put(new Debt(link.id().interfaceName(), node), nowMs + OWED_MS);
            }
            if (routed) {
                seek(node, nowMs);
            }
        }
    }

    /** A handover only fills gaps, since nothing in it says whether it is newer than what we hold. */
    void handoverArrived(Link link, NameExchange.Handover handover, long nowMs) {
        for (Message message : link.isSymmetric() ? handover.messages() : List.<Message>of()) {
            if (self.isPeerAddress(message.originator()) && !names.has(message.originator())) {
                NameMessage.decode(message).ifPresent(entries -> names.put(message, entries, nowMs));
            }
        }
    }

    void poll(long nowMs) {
        if (!searches.isEmpty()) {
            ask(nowMs);
        }
        if (!debts.isEmpty()) {
            debts.entrySet()
                    .removeIf(debt ->
                            nowMs >= debt.getValue() || self.find(debt.getKey().interfaceName()) == null);
            self.interfaces().forEach(local -> handOver(local.name(), nowMs));
        }
    }

    private void ask(long nowMs) {
        searches.keySet().removeIf(names::has);
        int mostNodes = MAX_REQUEST_BYTES / self.config().family().addressBytes();
        Map<LinkId, List<Address>> requests = new LinkedHashMap<>();
        for (Map.Entry<Address, Search> each : searches.entrySet()) {
            Search search = each.getValue();
            Link link = search.tries() < TRIES && nowMs >= search.dueMs()
                    ? neighborhood.find(table.towards(each.getKey()).get(0).link())
                    : null;
            // olsrd would not understand, and would pass the request on over its cables.
            if (link != null && link.liveness().speaks(nowMs)) {
                List<Address> nodes = requests.computeIfAbsent(link.id(), id -> new ArrayList<>());
                if (nodes.size() < mostNodes) {
                    nodes.add(each.getKey());
                    each.setValue(new Search(search.tries() + 1, nowMs + (FIRST_WAIT_MS << (search.tries() + 1))));
                }
            }
        }
        requests.forEach(
                (link, nodes) -> send(link.interfaceName(), new NameExchange.Request(link.remote(), nodes), nowMs));
    }

    /** Sends what is owed on an interface and has come, as far as the budget allows. The rest waits. */
    private void handOver(String interfaceName, long nowMs) {
        List<Message> batch = new ArrayList<>();
        int batchBytes = 0;
        for (Iterator<Debt> owed = debts.keySet().iterator(); owed.hasNext(); ) {
            Debt debt = owed.next();
            Message message = debt.interfaceName().equals(interfaceName)
                    ? messageOf(debt.node(), nowMs).orElse(null)
                    : null;
            if (message == null) {
                continue;
            }
            if (batchBytes + message.sizeBytes() > NameMessage.MAX_BYTES) {
                flush(interfaceName, batch, nowMs);
                batchBytes = 0;
            }
            if (batch.isEmpty() && !handovers.trySpend(nowMs)) {
                break;
            }
            batch.add(message);
            batchBytes += message.sizeBytes();
            owed.remove();
        }
        flush(interfaceName, batch, nowMs);
    }

    private Optional<Message> messageOf(Address node, long nowMs) {
        return node.equals(self.mainAddress()) ? originator.messageForNeighbor() : names.messageOf(node, nowMs);
    }

    private void flush(String interfaceName, List<Message> batch, long nowMs) {
        if (!batch.isEmpty()) {
            send(interfaceName, new NameExchange.Handover(List.copyOf(batch)), nowMs);
            batch.clear();
        }
    }

    private void send(String interfaceName, NameExchange exchange, long nowMs) {
        transmitter.send(interfaceName, List.of(transmitter.originate(exchange.encode(), 0, 1)), nowMs);
    }
}
