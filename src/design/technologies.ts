import type { Library } from '../library/library.ts';

const lut = (name: string, dedicated: boolean) => async (): Promise<Library> =>
  (await import('../library/lut/library.ts')).lutLibrary(name, { dedicated });

/** Each is loaded only when it is named. */
export const TECHNOLOGIES: ReadonlyMap<string, () => Promise<Library>> = new Map([
  ['qca', async () => (await import('../library/qca/library.ts')).qca],
  ['lut6', lut('lut6', true)],
  ['lut6-no-carry', lut('lut6-no-carry', false)],
]);
