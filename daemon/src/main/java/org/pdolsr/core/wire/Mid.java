package org.pdolsr.core.wire;

import java.util.List;
import org.pdolsr.ip.Address;

/** A MID (RFC 3626 §5.1): the originator's interface addresses other than its main one. */
public record Mid(List<Address> aliases) implements Body {}
