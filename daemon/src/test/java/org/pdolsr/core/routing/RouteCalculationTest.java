package org.pdolsr.core.routing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.Router;
import org.pdolsr.core.RouterState;
import org.pdolsr.lab.Shapes;
import org.pdolsr.sim.Simulation;

/** No router uses the class, but programs written against release 0.1.0 may. */
class RouteCalculationTest {
    @ParameterizedTest
    @ValueSource(strings = {"flood", "hybrid", "cluster"})
    void itGivesTheTableThatTheRouterHas(String mode) {
        Simulation sim = new Simulation(Shapes.grid(5, 2), 1).startAll("topology.mode=" + mode);
        sim.run(60_000);
        Router router = sim.node("a").router;
        RouterState state = router.state();

        RouteCalculation.Result result = new RouteCalculation(
                        state.self(), state.neighborhood(), state.topology(), state.journal())
                .calculate(state.neighborhood().advertisedSet(), false);
        assertThat(result.table().candidates()).hasSize(9);
        assertThat(result.table()).isEqualTo(router.table());
        assertThat(result.view()).isEqualTo(router.view().entries());
    }
}
