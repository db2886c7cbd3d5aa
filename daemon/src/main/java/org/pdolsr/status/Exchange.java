package org.pdolsr.status;

/** A request that has been read, and the manner in which its port answers. */
interface Exchange {
    /** It may throw {@link StatusException}. */
    Query query();

    /** The reply when the query could not be made or run. */
    Page failure(int status, String message);

    /** What goes before a page: its HTTP headers with their blank line, or nothing. */
    String head(Page page);
}
