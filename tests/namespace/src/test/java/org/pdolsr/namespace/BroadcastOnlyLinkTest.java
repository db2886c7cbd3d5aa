package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A triangle in which a-c passes broadcasts and no unicast, so that its HELLOs show a perfect link. */
@Tag("system")
class BroadcastOnlyLinkTest extends TriangleTestBase {
    @Test
    void aLinkThatNeverPassedUnicastIsAvoidedUntilItDoes() throws Exception {
        buildTriangle();
        dropUnicasts();
        startAll();

        assertAvoidedUntilHealed();
    }

    @Test
    void aLinkThatStopsPassingUnicastUnderAPingIsLeftUntilItHeals() throws Exception {
        buildTriangle();
        startAll();
        awaitAllRouted();
        eventually(this::assertRoutedDirectly);
        keepPinging("a", "c");
        awaitReplies("a");

        dropUnicasts();

        eventually(() -> assertThat(log("a") + log("c")).contains("its broadcasts arrive, but it answers no unicast"));
        assertAvoidedUntilHealed();
    }

    private void dropUnicasts() throws Exception {
        String rule = "nft 'table netdev deaf { chain c { type filter hook ingress device mesh0 priority 0;"
                + " ether saddr %s ether daddr %s drop; }; }'";
        output("a", rule.formatted(macAddress("c"), macAddress("a")));
        output("c", rule.formatted(macAddress("a"), macAddress("c")));
    }

    private void assertAvoidedUntilHealed() throws Exception {
        eventually(this::assertRoutedByB);
        assertPings("a", lab.node("c").address());
        // Several HELLOs cross the link in this time, and none may redeem it.
        throughout(5, this::assertRoutedByB);

        output("a", "nft delete table netdev deaf");
        output("c", "nft delete table netdev deaf");

        eventually(this::assertRoutedDirectly);
        assertPings("a", lab.node("c").address());
    }
}
