/**
 * What other nodes teach of the mesh: links (RFC 3626 §9), aliases (§5) and networks (§12), which messages were seen
 * (§3.4), and outside flood mode the neighbours' views.
 */
@NullMarked
package org.pdolsr.core.topology;

import org.jspecify.annotations.NullMarked;
