package org.pdolsr.core.internal.message;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.Message;

/**
 * How to recognise and read one type of message.
 *
 * @param key the class of its {@link Body}, or the number of a type that {@link BodyCodec} leaves opaque
 */
public record MessageType<T>(Object key, Function<Decoded, Optional<T>> reader) {
    /** A type that is decoded into a {@link Body}. These are the types that release 0.1.0 had. */
    public static <T extends Body> MessageType<T> of(Class<T> body) {
        return new MessageType<>(body, decoded -> Optional.of(body.cast(decoded.body())));
    }

    /** A type of release 0.1.0 that has gained fields since, which {@code extend} reads from the message. */
    public static <B extends Body, T> MessageType<T> of(Class<B> body, BiFunction<B, Message, T> extend) {
        return new MessageType<>(
                body, decoded -> Optional.of(extend.apply(body.cast(decoded.body()), decoded.message())));
    }

    /**
     * A type that was added after 0.1.0, and has its own codec. It cannot be a {@link Body}, since that interface is
     * public and sealed. A message that the codec refuses counts as one of an unknown type.
     */
    public static <T> MessageType<T> of(int number, Function<Message, Optional<T>> codec) {
        return new MessageType<>(number, decoded -> codec.apply(decoded.message()));
    }

    static Object keyOf(Decoded decoded) {
        return decoded.body() instanceof Body.Opaque
                ? decoded.message().type()
                : decoded.body().getClass();
    }
}
