/**
 * Measures the rates of links that no driver or setting gives, by timing short trains of packets.
 */
@NullMarked
package org.pdolsr.core.internal.rate;

import org.jspecify.annotations.NullMarked;
