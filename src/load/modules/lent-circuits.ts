import { AsyncLocalStorage } from 'node:async_hooks';
import { catalogue } from '../../../circuits/index.ts';
import type { Circuit } from '../../circuit/circuit.ts';
import { UniqueNames } from '../../formats/common/names.ts';

const lent = new AsyncLocalStorage<ReadonlyMap<string, Circuit>>();

/**
 * Studies know a design by its text, so a script's circuit goes by a name while `work` lasts: its id, with a number
 * after it if that is taken. Another thread does not know the name.
 */
export function lendCircuits<T>(
  circuits: readonly Circuit[],
  work: (nameOf: (circuit: Circuit) => string) => Promise<T>,
): Promise<T> {
  const free = new UniqueNames(catalogue.flatMap(({ id }) => [id, id.split('/')[0]]));
  const own = [...new Set(circuits)].filter((circuit) => !catalogue.includes(circuit));
  const names = new Map(own.map((circuit) => [circuit, free.claim(String(circuit.id).replaceAll(':', '-'))]));
  const run = (): Promise<T> => work((circuit) => names.get(circuit) ?? circuit.id);
  return own.length === 0 ? run() : lent.run(new Map([...names].map(([each, name]) => [name, each])), run);
}

export const lentCircuit = (name: string): Circuit | undefined => lent.getStore()?.get(name);
export const isLent = (name: string): boolean => lentCircuit(name) !== undefined;
export const hasLentCircuits = (): boolean => lent.getStore() !== undefined;
