package org.pdolsr.kernel;

import static org.pdolsr.kernel.internal.RouteMessage.DESTINATION_LENGTH_FIELD;
import static org.pdolsr.kernel.internal.RouteMessage.FLAGS_FIELD;
import static org.pdolsr.kernel.internal.RouteMessage.PROTOCOL_FIELD;
import static org.pdolsr.kernel.internal.RouteMessage.RTA_DST;
import static org.pdolsr.kernel.internal.RouteMessage.RTA_GATEWAY;
import static org.pdolsr.kernel.internal.RouteMessage.RTA_OIF;
import static org.pdolsr.kernel.internal.RouteMessage.RTA_PREFSRC;
import static org.pdolsr.kernel.internal.RouteMessage.RTA_PRIORITY;
import static org.pdolsr.kernel.internal.RouteMessage.RTA_TABLE;
import static org.pdolsr.kernel.internal.RouteMessage.RTM_DELROUTE;
import static org.pdolsr.kernel.internal.RouteMessage.RTM_NEWROUTE;
import static org.pdolsr.kernel.internal.RouteMessage.RTN_THROW;
import static org.pdolsr.kernel.internal.RouteMessage.RTN_UNICAST;
import static org.pdolsr.kernel.internal.RouteMessage.SCOPE_FIELD;
import static org.pdolsr.kernel.internal.RouteMessage.TYPE_FIELD;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.internal.NetlinkMessage;
import org.pdolsr.kernel.internal.NetlinkRequest;
import org.pdolsr.kernel.internal.Nexthop;
import org.pdolsr.kernel.internal.RouteMessage;

/**
 * An entry of a routing table. The kernel knows it by table, destination and metric.
 *
 * @param protocol the number that says who installed it
 */
public record KernelRoute(int table, Prefix destination, int metric, int protocol, Action action) {
    public static final int MAIN_TABLE = 254;

    /** What happens to a packet that matches. */
    public sealed interface Action {}

    /**
     * Hand it to a gateway, which need not be in any subnet of the interface.
     *
     * @param source for the host's own packets, or null to let the kernel choose
     */
    public record Via(
            Address gateway, int linkIndex, @Nullable Address source) implements Action {
        public Via(Address gateway, int linkIndex) {
            this(gateway, linkIndex, null);
        }
    }

    /** Send it straight out of an interface. */
    public record Direct(int linkIndex) implements Action {}

    /** Leave this table and go on with the next rule. */
    public record Throw() implements Action {}

    /** Anything else, such as a blackhole. Such a route can be read and deleted, not made. */
    public record Other() implements Action {}

    private static final int RT_SCOPE_NOWHERE = 255;

    /** The interface that it leaves by, or 0. */
    public int linkIndex() {
        return action instanceof Via via ? via.linkIndex() : action instanceof Direct direct ? direct.linkIndex() : 0;
    }

    boolean isIn(int wantedTable, int wantedProtocol) {
        return (wantedTable == RoutingTables.ANY || table == wantedTable)
                && (wantedProtocol == RoutingTables.ANY || protocol == wantedProtocol);
    }

    NetlinkRequest replacement() {
        return creation(NetlinkMessage.NLM_F_CREATE | NetlinkMessage.NLM_F_REPLACE);
    }

    NetlinkRequest creation(int flags) {
        ByteBuffer header = header().put(TYPE_FIELD, (byte) (action instanceof Throw ? RTN_THROW : RTN_UNICAST));
        if (action instanceof Via via) {
            NetlinkRequest request = request(RTM_NEWROUTE, flags, header.putInt(FLAGS_FIELD, Nexthop.RTNH_F_ONLINK))
                    .bytes(RTA_GATEWAY, via.gateway().bytes())
                    .u32(RTA_OIF, via.linkIndex());
            return via.source() == null
                    ? request
                    : request.bytes(RTA_PREFSRC, via.source().bytes());
        }
        if (action instanceof Direct direct) {
            return request(RTM_NEWROUTE, flags, header).u32(RTA_OIF, direct.linkIndex());
        }
        if (action instanceof Throw) {
            return request(RTM_NEWROUTE, flags, header);
        }
        throw new IllegalArgumentException("cannot make " + this);
    }

    /** Matches any type, scope and gateway, but only this protocol: another owner's route is safe. */
    NetlinkRequest deletion() {
        return request(RTM_DELROUTE, 0, header().put(SCOPE_FIELD, (byte) RT_SCOPE_NOWHERE));
    }

    private ByteBuffer header() {
        return RouteMessage.header(destination.network().family())
                .put(DESTINATION_LENGTH_FIELD, (byte) destination.length())
                .put(PROTOCOL_FIELD, (byte) protocol);
    }

    private NetlinkRequest request(int type, int flags, ByteBuffer header) {
        return new NetlinkRequest(type, flags, header)
                .u32(RTA_TABLE, table)
                .bytes(RTA_DST, destination.network().bytes())
                .u32(RTA_PRIORITY, metric);
    }
}
