import { remembered, sum } from '../../support/lists.ts';
import { callOneOf, giveBack, i32, type Procedure, routine, whileTrue } from '../kernel/code.ts';
import { type Description, Kernel } from '../kernel/kernel.ts';
import { WORD_BYTES } from '../kernel/memory.ts';

/** The routine for a kind of step, for vectors of up to some bytes. It gets the address of a record, and gives the next. */
export type StepKind = (vectorBytes: number) => Procedure;

/** A step that cannot be done yet gives its own address plus this, which ends the run. */
export const INTERRUPTED: number = -(2 ** 31);

/** Does steps. The record of one begins with the index of its kind. */
export interface Stepper {
  indexOf(kind: StepKind): number;
  /** A kernel that does the steps whose records lie between two addresses, and gives the address where it stopped. */
  bind(memory: WebAssembly.Memory, trial: Description['trial']): Kernel;
}

const MOST_INHERITED_KINDS = 64;
/** A kind takes as long to compile as about so many nodes of logic, and more for each variable. */
const [NODES_PER_KIND, NODES_PER_VARIABLE] = [1000, 20];
/** A kind with more, such as one of a large table, is not worth machine code. */
const MOST_VARIABLES = 4000;

/** The designs of a sweep need much the same kinds. So the last loop is kept, and with it the code that was made of it. */
let latest: { readonly indices: Map<StepKind, number>; readonly loop: StepKind } | undefined;

export function stepperOf(kinds: readonly StepKind[]): Stepper {
  if (!latest || !kinds.every((kind) => latest?.indices.has(kind))) {
    const earlier = [...(latest?.indices.keys() ?? [])];
    const all = [...new Set([...kinds, ...(earlier.length <= MOST_INHERITED_KINDS ? earlier : [])])];
    const loop = remembered((vectorBytes) =>
      routine({ parameters: 2 }, (_, step, last) => {
        const routines = all.map((kind) => kind(vectorBytes));
        return [whileTrue(i32.below(step, last), callOneOf(routines, i32.load(step), step)), giveBack(step)];
      }),
    );
    latest = { indices: new Map(all.map((kind, index) => [kind, index])), loop };
  }
  const { indices, loop } = latest;
  return {
    indexOf: (kind) => indices.get(kind) as number,
    bind(memory, trial) {
      const variables = [...indices.keys()].map((kind) => kind(WORD_BYTES).locals.length);
      return new Kernel({
        memory,
        first: loop(WORD_BYTES),
        fastest: (vectorBytes) =>
          variables.some((count) => count > MOST_VARIABLES) ? undefined : loop(vectorBytes),
        size: NODES_PER_KIND * variables.length + NODES_PER_VARIABLE * sum(variables),
        trial,
      });
    },
  };
}
