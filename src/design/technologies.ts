import type { Library } from '../library/library.ts';

export const TECHNOLOGIES: ReadonlyMap<string, () => Promise<Library>> = new Map();
