package org.pdolsr.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.kernel.internal.Attributes;
import org.pdolsr.kernel.internal.Libc;
import org.pdolsr.kernel.internal.NetlinkMessage;
import org.pdolsr.kernel.internal.NetlinkRequest;
import org.pdolsr.kernel.internal.NetlinkSocket;
import org.pdolsr.kernel.internal.NetlinkWire;

/** Replies that hwsim cannot give. Their numbers come from linux/nl80211.h, and not from the code under test. */
class Nl80211Test {
    private static final int FAMILY = 33;
    private static final MacAddress PEER = MacAddress.parse("02:00:00:00:01:00");
    private static Map<String, Integer> header;

    /** Answers each request with the next of the scripted exchanges, one message to a datagram. */
    private static final class ScriptedWire implements NetlinkWire {
        final Deque<List<ByteBuffer>> exchanges = new ArrayDeque<>();
        private final Deque<ByteBuffer> unread = new ArrayDeque<>();

        @Override
        public void write(ByteBuffer request) {
            exchanges.remove().forEach(reply -> unread.add(reply.putInt(8, reply.getInt(8) + request.getInt(8))));
        }

        @Override
        public ByteBuffer read() {
            return unread.remove();
        }

        @Override
        public int portId() {
            return 1;
        }

        @Override
        public void close() {}
    }

    private final ScriptedWire wire = new ScriptedWire();
    private final Nl80211 nl80211 = new Nl80211(new NetlinkSocket(wire), FAMILY);

    @BeforeAll
    static void readTheHeader() throws IOException {
        header = KernelHeaders.valuesOf(
                constants().map(java.lang.reflect.Field::getName).toList());
    }

    private static Stream<java.lang.reflect.Field> constants() {
        return Stream.of(Uapi.class.getDeclaredFields()).filter(field -> field.getType() == int.class);
    }

    private static int id(String name) {
        return header.get("NL80211_" + name);
    }

    private static byte[] u64(long value) {
        return Libc.struct(Long.BYTES).putLong(value).array();
    }

    private static ByteBuffer message(NetlinkRequest content) {
        ByteBuffer out = Libc.struct(NetlinkRequest.MAX_BYTES);
        content.write(out, 0, 0);
        return out.flip();
    }

    private static NetlinkRequest reply(int flags) {
        return new NetlinkRequest(FAMILY, flags, Libc.struct(4));
    }

    private static ByteBuffer end(int type, int errno) {
        return message(new NetlinkRequest(type, 0, Libc.struct(4).putInt(0, -errno)));
    }

    private static ByteBuffer done() {
        return end(NetlinkMessage.NLMSG_DONE, 0);
    }

    private static ByteBuffer survey(int flags, int frequencyMhz, boolean inUse) {
        return message(reply(flags).nested(id("ATTR_SURVEY_INFO"), info -> {
            info.u32(id("SURVEY_INFO_FREQUENCY"), frequencyMhz);
            if (inUse) {
                info.flag(id("SURVEY_INFO_IN_USE"))
                        .bytes(id("SURVEY_INFO_TIME"), u64(5_000_000_000L))
                        .bytes(id("SURVEY_INFO_TIME_BUSY"), u64(400))
                        .bytes(id("SURVEY_INFO_TIME_RX"), u64(250))
                        .bytes(id("SURVEY_INFO_TIME_TX"), u64(100));
            }
        }));
    }

    private static byte[] unauthorized() {
        return Libc.struct(Long.BYTES).putInt(1 << id("STA_FLAG_AUTHORIZED")).array();
    }

    private static ByteBuffer station() {
        return message(reply(0).bytes(id("ATTR_MAC"), PEER.bytes())
                .nested(
                        id("ATTR_STA_INFO"),
                        info -> info.u8(id("STA_INFO_SIGNAL"), -71)
                                .u32(id("STA_INFO_TX_PACKETS"), -1)
                                .u32(id("STA_INFO_TX_BYTES"), 7)
                                .bytes(id("STA_INFO_TX_BYTES64"), u64((1L << 32) + 7))
                                .u32(id("STA_INFO_RX_BYTES"), 900)
                                .bytes(id("STA_INFO_RX_DURATION"), u64(1234))
                                .u32(id("STA_INFO_TX_FAILED"), 3)
                                .u32(id("STA_INFO_TX_RETRIES"), 2)
                                .bytes(id("STA_INFO_STA_FLAGS"), unauthorized())
                                .nested(id("STA_INFO_TX_BITRATE"), rate -> rate.u32(id("RATE_INFO_BITRATE32"), 722))));
    }

    private static ByteBuffer cell() {
        return message(reply(0).nested(
                        id("ATTR_BSS"),
                        bss -> bss.bytes(id("BSS_BSSID"), PEER.bytes())
                                .bytes(id("BSS_INFORMATION_ELEMENTS"), new byte[] {0, 2, 'h', 'i', 1, 1, 2})
                                .u16(id("BSS_CAPABILITY"), 0x22)
                                .u32(id("BSS_FREQUENCY"), 2437)
                                .u32(id("BSS_SEEN_MS_AGO"), 90)
                                .u32(id("BSS_STATUS"), 2)));
    }

    @Test
    void everyConstantIsTheHeaders() {
        assertThat(constants())
                .hasSizeGreaterThan(60)
                .allSatisfy(field -> assertThat(header).containsEntry(field.getName(), field.getInt(null)));
    }

    @Test
    void aSurveyComesInManyParts() throws IOException {
        wire.exchanges.add(List.of(survey(0, 2412, false), survey(0, 2437, true), done()));
        assertThat(nl80211.surveys(3))
                .containsExactly(
                        new Survey(2412, false, 0, 0, 0, 0), new Survey(2437, true, 5_000_000_000L, 400, 250, 100));
    }

    @Test
    void anInterruptedDumpIsReadAgainButNotForEver() throws IOException {
        wire.exchanges.add(
                List.of(survey(0, 2412, false), survey(NetlinkMessage.NLM_F_DUMP_INTR, 2417, false), done()));
        wire.exchanges.add(List.of(survey(0, 2437, true), done()));
        assertThat(nl80211.surveys(3)).extracting(Survey::frequencyMhz).containsExactly(2437);

        for (int i = 0; i < 20; i++) {
            wire.exchanges.add(List.of(survey(NetlinkMessage.NLM_F_DUMP_INTR, 2417, false), done()));
        }
        assertThatThrownBy(() -> nl80211.surveys(3)).hasMessage("read the survey: the table kept changing");
    }

    @Test
    void theRestOfAnEarlierDumpIsSkipped() throws IOException {
        wire.exchanges.add(
                List.of(survey(0, 2412, false).putInt(8, -1), done().putInt(8, -1), survey(0, 2437, true), done()));
        assertThat(nl80211.surveys(3)).extracting(Survey::frequencyMhz).containsExactly(2437);
    }

    @ParameterizedTest
    @ValueSource(ints = {NetlinkMessage.NLMSG_DONE, NetlinkMessage.NLMSG_ERROR})
    void aRefusalKeepsItsErrno(int type) {
        wire.exchanges.add(List.of(end(type, KernelException.EOPNOTSUPP)));
        assertThatThrownBy(() -> nl80211.surveys(3))
                .isInstanceOfSatisfying(
                        KernelException.class,
                        refusal -> assertThat(refusal.errno()).isEqualTo(KernelException.EOPNOTSUPP));
    }

    @Test
    void aStationsWidestCountersWin() throws IOException {
        wire.exchanges.add(List.of(station(), done()));
        assertThat(nl80211.stations(3))
                .containsExactly(new Station(
                        PEER,
                        -71,
                        new Station.Direction(0xFFFF_FFFFL, (1L << 32) + 7, 0, 72_200),
                        new Station.Direction(0, 900, 1234, 0),
                        3,
                        2,
                        false));
    }

    @Test
    void aCellIsNamedByItsBeacon() throws IOException {
        wire.exchanges.add(List.of(cell(), done()));
        assertThat(nl80211.cells(3)).containsExactly(new Cell(PEER, "hi", true, true, 2437, 90));
    }

    /** brcmfmac sets neither flag, and mac80211 both unless the driver's hardware cannot keep a key per station. */
    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, true"})
    void aRadioEncryptsTheModesThatItsDriverDeclares(boolean ibssRsn, boolean meshAuth) throws IOException {
        for (RadioMode mode : List.of(RadioMode.IBSS, RadioMode.MESH)) {
            NetlinkRequest wiphy = reply(0);
            if (ibssRsn) {
                wiphy.flag(id("ATTR_SUPPORT_IBSS_RSN"));
            }
            if (meshAuth) {
                wiphy.flag(id("ATTR_SUPPORT_MESH_AUTH"));
            }
            wire.exchanges.add(List.of(message(wiphy), end(NetlinkMessage.NLMSG_ERROR, 0)));

            assertThat(nl80211.canEncrypt(3, mode)).isEqualTo(mode == RadioMode.IBSS ? ibssRsn : meshAuth);
        }
    }

    @Test
    void damageIsAnIoErrorAndNothingWorse() {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            ByteBuffer bytes =
                    List.of(survey(0, 2437, true), station(), cell(), station()).get(i % 4);
            bytes.put(random.nextInt(20, bytes.limit()), (byte) random.nextInt(random.nextBoolean() ? 16 : 256));
            try {
                Attributes attributes = NetlinkMessage.parse(bytes).get(0).attributes(4);
                switch (i % 4) {
                    case 0 -> Survey.decode(attributes);
                    case 1 -> Station.decode(attributes);
                    case 2 -> Cell.decode(attributes);
                    default -> Radio.decode(attributes);
                }
            } catch (IOException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 18_000);
    }

    @Test
    void macAddressesReadBackAsWritten() {
        new Random(1)
                .longs(1000, 0, 1L << 48)
                .mapToObj(MacAddress::new)
                .forEach(mac -> assertThat(MacAddress.parse(mac.toString())).isEqualTo(mac));
        assertThatThrownBy(() -> MacAddress.parse("02:00:00")).hasMessageContaining("is not a MAC address");
    }
}
