/**
 * Flooded messages: originating ours, processing and relaying those of others, and fetching what a flood missed.
 *
 * <p>A node's TC, MID, HNA and load messages together are a <i>round</i>. It ends with a <i>marker</i>, a message that
 * gives the round's version. Like an IS-IS LSP, a round is refreshed only rarely. Neighbours find the rounds that they
 * lack by <i>receipts</i> for the recent ones, and by comparing <i>digests</i>, hashes of their databases that serve as
 * IS-IS's CSNPs do. olsrd has neither rounds nor digests, so while one is in the mesh the messages are flooded
 * periodically, as olsrd floods its own.
 */
@NullMarked
package org.pdolsr.core.internal.flooding;

import org.jspecify.annotations.NullMarked;
