/**
 * Linux networking through JNA. Nothing here knows about OLSR.
 *
 * <p>Kernel structures are read and written as byte buffers at the offsets of the UAPI headers. Those are the same on
 * 32-bit and 64-bit machines, except where a comment says otherwise. Each object belongs to one thread at a time.
 */
@NullMarked
package org.pdolsr.kernel;

import org.jspecify.annotations.NullMarked;
