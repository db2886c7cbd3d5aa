package org.pdolsr.status;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pdolsr.ip.Address;

/** Answers one request per connection. Only the copying of state happens on the protocol thread. */
public final class StatusServer {
    private static final long CONNECTION_LIFETIME_S = 30;
    private static final int MAX_CLIENTS = 64;

    /** The replies that clients may leave unread between them. Past it, the oldest is hung up on. */
    private static final long MOST_UNREAD_BYTES = 8 << 20;

    private static final Pattern HEADER_CHOICE = Pattern.compile("/(plain|http)(/.*)?");

    /** Runs a query on the protocol thread. */
    public interface Source {
        CompletableFuture<Supplier<Page>> query(Function<NodeStatus, Supplier<Page>> query);
    }

    /** Oldest first. */
    private final Map<Channel, Integer> unreadBytes = new LinkedHashMap<>();

    private final ServerBootstrap bootstrap;
    private final Source source;
    private int clients;

    /** Queries take turns, so that many clients cannot hold up a HELLO, nor their copies fill the heap. */
    private CompletableFuture<?> latestQuery = CompletableFuture.completedFuture(true);

    /** It serves until the bootstrap's event loop, which must have one thread, shuts down. */
    public StatusServer(ServerBootstrap bootstrap, Source source) {
        this.bootstrap = bootstrap.childOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
        this.source = source;
    }

    /** Opens a port, and returns which. */
    public InetSocketAddress listen(InetSocketAddress address, Site site, Supplier<Access> access) throws IOException {
        ChannelFuture bound = bootstrap
                .clone()
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        accept(channel, site, access.get());
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        return (InetSocketAddress) bound.channel().localAddress();
    }

    private void accept(SocketChannel channel, Site site, Access access) {
        InetSocketAddress client = channel.remoteAddress();
        if (client == null
                || clients >= MAX_CLIENTS
                || !access.admits(Address.of(client.getAddress().getAddress()))) {
            hangUp(channel);
            return;
        }
        clients++;
        Future<?> deadline =
                channel.eventLoop().schedule(() -> hangUp(channel), CONNECTION_LIFETIME_S, TimeUnit.SECONDS);
        channel.closeFuture().addListener(closed -> {
            clients--;
            unreadBytes.remove(channel);
            deadline.cancel(false);
        });
        channel.pipeline().addLast(new RequestReader(site != Site.OWN), new Exchange(site, access));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed close leaves nobody to tell.
    private static void hangUp(Channel channel) {
        channel.close();
    }

    private static Page failure(Throwable thrown) {
        Throwable cause = thrown instanceof CompletionException ? requireNonNull(thrown.getCause()) : thrown;
        return cause instanceof StatusException known
                ? Page.json(known.status(), new Reports.Problem(String.valueOf(known.getMessage())))
                : Page.json(HttpResponseStatus.INTERNAL_SERVER_ERROR.code(), new Reports.Problem(cause.toString()));
    }

    private void send(Channel channel, Page page, boolean headers) {
        String head = !headers
                ? ""
                : String.join(
                        "\r\n",
                        "HTTP/1.1 " + HttpResponseStatus.valueOf(page.status()),
                        "Content-Type: " + page.contentType(),
                        "Content-Length: " + page.body().remaining(),
                        "Content-Security-Policy: default-src 'self'; img-src data:",
                        "X-Content-Type-Options: nosniff",
                        "Cache-Control: no-store",
                        "Allow: GET",
                        "Connection: close",
                        "\r\n");
        while (unreadBytes.values().stream().mapToLong(Integer::longValue).sum() > MOST_UNREAD_BYTES) {
            Channel oldest = unreadBytes.keySet().iterator().next();
            unreadBytes.remove(oldest);
            hangUp(oldest);
        }
        if (channel.isActive()) {
            unreadBytes.put(channel, page.body().remaining());
            channel.writeAndFlush(Unpooled.wrappedBuffer(StandardCharsets.US_ASCII.encode(head), page.body()))
                    .addListener(ChannelFutureListener.CLOSE);
        }
    }

    private final class Exchange extends SimpleChannelInboundHandler<Object> {
        private final Site site;
        private final Access access;
        private boolean answered;

        Exchange(Site site, Access access) {
            this.site = site;
            this.access = access;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Object message) {
            if (answered || !(message instanceof HttpRequest || message instanceof RequestReader.BareLine)) {
                return;
            }
            answered = true;
            String target = message instanceof HttpRequest request
                    ? request.uri()
                    : ((RequestReader.BareLine) message).target();
            Matcher choice = HEADER_CHOICE.matcher(target);
            boolean headers = choice.matches() ? choice.group(1).equals("http") : access.httpHeaders();
            String rest = choice.matches() ? Objects.requireNonNullElse(choice.group(2), "/") : target;
            latestQuery = latestQuery
                    .thenComposeAsync(earlier -> source.query(queryFor(message, rest)), context.executor())
                    .thenApplyAsync(Supplier::get, context.executor())
                    .exceptionallyAsync(StatusServer::failure, context.executor())
                    .handle((page, never) -> {
                        send(context.channel(), page, headers);
                        return true;
                    })
                    .exceptionally(failure -> false);
        }

        private Site.Query queryFor(Object message, String target) {
            if (message instanceof HttpRequest request) {
                if (request.decoderResult().isFailure()) {
                    throw new StatusException(StatusException.BAD_REQUEST, "not an HTTP request, or too long a one");
                }
                if (!request.method().equals(HttpMethod.GET)) {
                    throw new StatusException(StatusException.METHOD_NOT_ALLOWED, "the server is read-only; use GET");
                }
                if (!request.headers().getAll(HttpHeaderNames.HOST).stream().allMatch(access::knowsHost)) {
                    throw new StatusException(
                            StatusException.FORBIDDEN,
                            "the Host header is foreign; use an address, or add it to http.hosts");
                }
            }
            return site.queryFor(target);
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof ChannelInputShutdownEvent && !answered) {
                hangUp(context.channel());
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            hangUp(context.channel());
        }
    }
}
