import type { Values } from '../spec/spec.ts';
import type { Warn } from '../support/errors.ts';
import { type Design, shapesOf } from './design.ts';

/** The batches of a user's vector file. */
export async function* vectorsInFile(
  { netlist }: Design,
  file: string,
  options: { readonly warn: Warn; readonly allowUnknown?: boolean },
): AsyncGenerator<Values[]> {
  const { readVectors } = await import('../formats/vectors/read.ts');
  const ignored = netlist.clocks.map(({ name }) => name);
  yield* readVectors(file, shapesOf(netlist.inputs), { ignored, ...options });
}
