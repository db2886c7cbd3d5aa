package org.pdolsr.status;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.pdolsr.ip.Prefix;

/** Answers one GET per connection. Only the copying of state happens on the protocol thread. */
public final class StatusServer {
    private static final long CONNECTION_LIFETIME_S = 30;
    private static final int MAX_CLIENTS = 64;

    /** Runs a query on the protocol thread. */
    public interface Source {
        CompletableFuture<Object> query(Function<Reporter, Object> query);
    }

    private final Source source;
    private int clients;

    private StatusServer(Source source) {
        this.source = source;
    }

    /** Serves until the bootstrap's event loop, which must have one thread, shuts down. Returns where. */
    public static InetSocketAddress start(ServerBootstrap bootstrap, InetSocketAddress address, Source source)
            throws IOException {
        StatusServer server = new StatusServer(source);
        ChannelFuture bound = bootstrap
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        server.accept(channel);
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        return (InetSocketAddress) bound.channel().localAddress();
    }

    private void accept(Channel channel) {
        clients++;
        Future<?> deadline = channel.eventLoop()
                .schedule(() -> hangUp(channel), clients > MAX_CLIENTS ? 0 : CONNECTION_LIFETIME_S, TimeUnit.SECONDS);
        channel.closeFuture().addListener(closed -> {
            clients--;
            deadline.cancel(false);
        });
        channel.pipeline().addLast(new HttpServerCodec(), new Exchange());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed close leaves nobody to tell.
    private static void hangUp(Channel channel) {
        channel.close();
    }

    private static Function<Reporter, Object> queryFor(HttpRequest request) {
        if (request.decoderResult().isFailure()) {
            throw new StatusException(StatusException.BAD_REQUEST, "not an HTTP request");
        }
        if (!request.method().equals(HttpMethod.GET)) {
            throw new StatusException(StatusException.METHOD_NOT_ALLOWED, "the server is read-only; use GET");
        }
        try {
            QueryStringDecoder uri = new QueryStringDecoder(request.uri());
            return switch (uri.path()) {
                case "/v1/neighbors" -> Reporter::neighbors;
                case "/v1/routes" -> Reporter::routes;
                case "/v1/topology" -> Reporter::topology;
                case "/v1/load" -> Reporter::loads;
                case "/v1/counters" -> Reporter::counters;
                case "/v1/explain" -> {
                    Prefix destination = Prefix.parse(uri.parameters()
                            .getOrDefault("destination", List.of(""))
                            .get(0));
                    yield reporter -> reporter.explain(destination);
                }
                default ->
                    throw new StatusException(
                            StatusException.NOT_FOUND,
                            "try /v1/neighbors, routes, topology, load, counters or explain?destination=ADDRESS");
            };
        } catch (IllegalArgumentException e) {
            throw new StatusException(StatusException.BAD_REQUEST, String.valueOf(e.getMessage()));
        }
    }

    private static FullHttpResponse response(int status, Object document) {
        byte[] json = (Json.GSON.toJson(document) + "\n").getBytes(StandardCharsets.UTF_8);
        FullHttpResponse response = new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), Unpooled.wrappedBuffer(json));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, HttpHeaderValues.APPLICATION_JSON)
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
                .set(HttpHeaderNames.ALLOW, HttpMethod.GET.name())
                .setInt(HttpHeaderNames.CONTENT_LENGTH, json.length);
        return response;
    }

    private static FullHttpResponse failure(Throwable thrown) {
        Throwable cause = thrown instanceof CompletionException ? requireNonNull(thrown.getCause()) : thrown;
        return cause instanceof StatusException known
                ? response(known.status(), new Reports.Problem(String.valueOf(known.getMessage())))
                : response(HttpResponseStatus.INTERNAL_SERVER_ERROR.code(), new Reports.Problem(cause.toString()));
    }

    /** Loaded with the first request, so that a daemon which nobody asks does not pay for it. */
    private static final class Json {
        static final Gson GSON = new GsonBuilder()
                .serializeNulls()
                .disableHtmlEscaping()
                .setPrettyPrinting()
                .create();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed write leaves nobody to tell.
    private final class Exchange extends SimpleChannelInboundHandler<Object> {
        private boolean answered;

        @Override
        protected void channelRead0(ChannelHandlerContext context, Object message) {
            if (message instanceof HttpRequest request && !answered) {
                answered = true;
                CompletableFuture.completedFuture(request)
                        .thenCompose(same -> source.query(queryFor(same)))
                        .thenApplyAsync(report -> response(HttpResponseStatus.OK.code(), report), context.executor())
                        .exceptionallyAsync(StatusServer::failure, context.executor())
                        .thenAccept(reply -> context.writeAndFlush(reply).addListener(ChannelFutureListener.CLOSE));
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            hangUp(context.channel());
        }
    }
}
