package org.pdolsr.core.neighborhood;

import org.pdolsr.core.model.LinkEvidence;

/**
 * All that the radio has said about a link.
 *
 * @param stationPresent false from the station's removal until it is heard again
 */
public record RadioView(LinkEvidence.Reception reception, long transmitFailures, boolean stationPresent) {
    static final RadioView FRESH = new RadioView(LinkEvidence.Reception.UNKNOWN, 0, true);

    RadioView with(LinkEvidence evidence) {
        if (evidence instanceof LinkEvidence.Reception latest) {
            return new RadioView(latest, transmitFailures, true);
        }
        if (evidence instanceof LinkEvidence.TransmitFailures failures) {
            return new RadioView(reception, transmitFailures + failures.frames(), stationPresent);
        }
        return new RadioView(LinkEvidence.Reception.UNKNOWN, transmitFailures, false);
    }
}
