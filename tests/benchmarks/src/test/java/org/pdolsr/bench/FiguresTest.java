package org.pdolsr.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FiguresTest {
    private static Figures of(Double... values) {
        return new Figures(List.of(values));
    }

    @Test
    void spreadIsTheSamplesStandardDeviation() {
        assertThat(of(2.0, 4.0, 6.0).format(1)).isEqualTo("4.0 ± 2.0");
        assertThat(of(5.0).format(0)).isEqualTo("5 ± 0");
    }

    @Test
    void gainsArePairedBySeed() {
        assertThat(of(90.0, 60.0).gainOver(of(60.0, 60.0)).values()).containsExactly(50.0, 0.0);
    }

    /** The differences are 1, 2 and 3. Their standard error is 0.577, and t is 4.303 for two degrees of freedom. */
    @Test
    void theIntervalIsThatOfThePairedDifferences() {
        assertThat(of(11.0, 52.0, 93.0).minus(of(10.0, 50.0, 90.0)).meanAndInterval(2))
                .isEqualTo("2.00 (-0.48 to 4.48)");
    }

    @Test
    void fairnessRunsFromOneNthToOne() {
        assertThat(of(3.0, 3.0, 3.0, 3.0).fairness()).isEqualTo(1);
        assertThat(of(3.0, 0.0, 0.0, 0.0).fairness()).isEqualTo(0.25);
    }
}
