/** The narrowest vector of any back end. Rows are whole numbers of it. */
export const WORD_BYTES = 16;
export const WORD_LANES: number = 8 * WORD_BYTES;
/** The widest, which is also a line of the cache. */
export const LINE_BYTES = 64;
export const PAGE_BYTES = 65_536;

/** Every back end works on a WebAssembly memory, with the same layout, so one can take over from another. */
export function memoryOf(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
}

export const inLines = (bytes: number): number => LINE_BYTES * Math.ceil(bytes / LINE_BYTES);

/** The widest vector of a back end into which a row can be cut. */
export const vectorBytesFor = (rowBytes: number, widest: number): number =>
  Math.min(widest, rowBytes & -rowBytes);
