package org.pdolsr.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.pdolsr.ip.Address;
import org.pdolsr.kernel.internal.Libc;
import org.pdolsr.kernel.internal.NetlinkMessage;
import org.pdolsr.kernel.internal.NetlinkRequest;
import org.pdolsr.kernel.internal.Nexthop;

class NexthopTest {
    @Test
    void theNumbersAreThoseOfTheKernelsHeaders() throws Exception {
        Map<String, Integer> ours = new HashMap<>();
        for (Field field : Nexthop.class.getFields()) {
            if (field.getName().matches("(RTM|NHA|NEXTHOP|RTNH)_.*")) {
                ours.put(field.getName(), field.getInt(null));
            }
        }
        assertThat(KernelHeaders.valuesOf(ours.keySet())).isNotEmpty().isEqualTo(ours);
    }

    @Test
    void objectsReadBackAsWrittenUnlessTheyAreAnotherProtocols() throws IOException {
        Random random = new Random(1);
        for (int run = 0; run < 200; run++) {
            byte[] address = new byte[random.nextBoolean() ? 4 : 16];
            random.nextBytes(address);
            SortedMap<Integer, Integer> weights = new TreeMap<>();
            random.ints(1 + random.nextInt(8)).forEach(id -> weights.put(id, 1 + random.nextInt(256)));
            for (Nexthop object : List.of(
                    new Nexthop.Gateway(random.nextInt(), Address.of(address), random.nextInt(1000)),
                    new Nexthop.Group(random.nextInt(), weights))) {
                ByteBuffer out = Libc.struct(NetlinkRequest.MAX_BYTES);
                object.replacement(169).write(out, 1, 0);
                NetlinkMessage message = NetlinkMessage.parse(out.flip()).get(0);

                assertThat(Nexthop.decode(message, 169)).isEqualTo(object);
                assertThat(Nexthop.decode(message, 42)).isNull();
            }
        }
    }
}
