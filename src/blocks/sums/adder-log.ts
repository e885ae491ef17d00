import type { Builder } from '../../netlist/builder.ts';
import type { Net } from '../../netlist/words.ts';

/** A full or half adder of a carry-save tree, whatever gates it folded to. */
export interface LoggedAdder {
  readonly column: number;
  readonly inputs: readonly Net[];
  readonly sum: Net;
  readonly carry: Net;
  /** Where the carry goes; undefined if it is dropped. */
  readonly carryColumn?: number;
  /** Counted from 1, in a tree that is built in stages. */
  readonly stage?: number;
}

/** One row or tree of adders, and the bits that it was given, by weight. */
export interface AdderGroup {
  readonly columns: readonly (readonly Net[])[];
  readonly adders: readonly LoggedAdder[];
}

/** A netlist does not know the weights of its bits, so a dot diagram needs them noted as it is built. */
let log: AdderGroup[] | undefined;

export const groupLabel = (index: number): string => `adder group ${index}`;

export const netsOfGroup = ({ columns, adders }: AdderGroup): Net[] => [
  ...columns.flat(),
  ...adders.flatMap(({ sum, carry }) => [sum, carry]),
];

/** Notes a group, if anyone is listening. A label on its nets follows them into the finished netlist. */
export function logAdders(c: Builder, describe: () => AdderGroup): void {
  if (!log) return;
  const group = describe();
  c.label(groupLabel(log.push(group) - 1), netsOfGroup(group));
}

/** What `build` gives, and the groups of adders that it made. */
export async function withAdderLog<T>(build: () => Promise<T>): Promise<[T, AdderGroup[]]> {
  const groups: AdderGroup[] = [];
  log = groups;
  try {
    return [await build(), groups];
  } finally {
    log = undefined;
  }
}
