package org.pdolsr.kernel;

import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The questions that measuring a radio asks. A driver may take seconds over any of them, or refuse it. */
public interface RadioReadings {
    /** Empty if the interface is not an 802.11 one. */
    Optional<Radio> radio(int linkIndex) throws IOException;

    /** Never ask this of brcmfmac, which answers by leaving its channel to visit all the others. */
    List<Survey> surveys(int linkIndex) throws IOException;

    List<Station> stations(int linkIndex) throws IOException;
}
