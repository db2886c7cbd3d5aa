/**
 * Makes the kernel forward as the core wants. {@link org.pdolsr.fib.Plan} says what should be there, and {@link
 * org.pdolsr.fib.Reconciler} makes the smallest change from what is. Start-up, repair and exit are all that one step.
 */
@NullMarked
package org.pdolsr.fib;

import org.jspecify.annotations.NullMarked;
