package org.pdolsr.core.internal.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.pdolsr.core.wire.LinkQuality;

class LinkMetricTest {
    @Property(seed = "1", tries = 5000)
    void anyCostThatATcCanHoldIsExpressedInUsableQualities(
            @ForAll @IntRange(min = 25, max = 255) int lq,
            @ForAll @IntRange(min = 25, max = 255) int nlq,
            @ForAll @DoubleRange(min = 1, max = 200) double factor) {
        LinkQuality measured = new LinkQuality(lq, nlq);
        LinkQuality dearer = LinkMetric.dearer(measured, factor);

        double wanted = Math.min(factor * LinkMetric.ETX.cost(measured), LinkMetric.ETX.cost(new LinkQuality(25, 25)));
        assertThat(dearer.lq()).isBetween(25, lq);
        assertThat(dearer.nlq()).isBetween(25, nlq);
        assertThat((double) LinkMetric.ETX.cost(dearer)).isCloseTo(wanted, withinPercentage(2.5));
    }
}
