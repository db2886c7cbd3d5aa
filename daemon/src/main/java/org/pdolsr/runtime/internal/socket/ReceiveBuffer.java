package org.pdolsr.runtime.internal.socket;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;

/**
 * Has all sockets of a thread read into one buffer, where Netty would allocate and clear a new one for each datagram.
 * A socket reads one datagram at a time, and its handler must copy the bytes. {@code ArrivalClock} needs that order
 * too, since the kernel keeps only the last datagram's time.
 */
final class ReceiveBuffer extends DefaultMaxMessagesRecvByteBufAllocator {
    /** Room for a jumbo frame. Anything longer is cut short, and fails the length check. */
    private static final int DATAGRAM_BYTES = 9216;

    private static final ThreadLocal<ByteBuf> BUFFER = ThreadLocal.withInitial(
            () -> Unpooled.unreleasableBuffer(Unpooled.directBuffer(DATAGRAM_BYTES, DATAGRAM_BYTES)));

    ReceiveBuffer() {
        super(1);
    }

    @Override
    public ExtendedHandle newHandle() {
        return new MaxMessageHandle() {
            @Override
            public int guess() {
                return DATAGRAM_BYTES;
            }

            @Override
            public ByteBuf allocate(ByteBufAllocator unused) {
                return BUFFER.get().clear();
            }
        };
    }
}
