/**
 * Measures load, off the protocol thread. The kernel counts and samples: however fast the node forwards, Java sees a
 * few hundred packet headers a second.
 */
@NullMarked
package org.pdolsr.measure;

import org.jspecify.annotations.NullMarked;
