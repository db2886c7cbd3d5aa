/**
 * The names thread, which turns the routers' name messages into labels for the log, warnings, and files for the host's
 * resolver. It starts with the first name.
 */
@NullMarked
package org.pdolsr.runtime.internal.names;

import org.jspecify.annotations.NullMarked;
