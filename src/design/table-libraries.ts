import type { Library } from '../library/library.ts';

export const TABLE_LIBRARIES: ReadonlyMap<string, () => Promise<Library>> = new Map();
