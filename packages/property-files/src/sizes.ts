/** How many bytes are read at a time. */
export const CHUNK_BYTES = 2 ** 16;

/** Beyond this many bytes a text is long, and is not held in memory. */
export const LONG_BYTES = 2 ** 20;
