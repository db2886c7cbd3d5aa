/** The read-only HTTP interface of docs/status.md: its JSON documents, how they are made, its server and its client. */
@NullMarked
package org.pdolsr.status;

import org.jspecify.annotations.NullMarked;
