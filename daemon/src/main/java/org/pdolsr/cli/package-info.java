/** The command line. Exit status 0 is done, 1 failed at run time, 2 bad usage or configuration. */
@NullMarked
package org.pdolsr.cli;

import org.jspecify.annotations.NullMarked;
