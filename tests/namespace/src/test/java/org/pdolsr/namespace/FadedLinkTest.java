package org.pdolsr.namespace;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A triangle in which a-c fades for so long that both ends judge it, and their traffic settles on the way by b. */
@Tag("system")
class FadedLinkTest extends TriangleTestBase {
    @Test
    void aLinkThatBothEndsDistrustIsTakenBack() throws Exception {
        buildTriangle();
        startAll();
        eventually(this::assertRoutedDirectly);
        keepPinging("a", "c");
        awaitReplies("a");

        lab.change(layout -> layout.link("a", "c", 0));
        awaitLog("a", "link to 10.77.0.3 on mesh0 is down");
        awaitLog("c", "link to 10.77.0.1 on mesh0 is down");
        awaitReplies("a");
        assertRoutedByB();
        lab.change(layout -> layout.link("a", "c", 1));

        eventually(this::assertRoutedDirectly);
    }
}
