import { isDeepStrictEqual } from 'node:util';
import { cached } from '../../support/lists.ts';
import type { Routine } from './code.ts';
import { type Engine, engine } from './engine.ts';
import { WORD_BYTES } from './memory.ts';
import { asWasm, type Run } from './wasm/compile.ts';
import { machineCodeOf } from './x86/compile.ts';
import type { Host } from './x86/host.ts';

export interface Description {
  readonly memory: WebAssembly.Memory;
  /** The form to begin with, in WebAssembly. It is also the reference for the other. */
  readonly first: Routine;
  /** The fastest form for vectors of up to some bytes. It may decline. */
  fastest(vectorBytes: number): Routine | undefined;
  /** How many nodes of logic that has. */
  readonly size: number;
  /** Runs a batch with one form, gives its results, and leaves the memory as it was. It gets the call that is due. */
  trial(run: Run, due: Parameters<Run>): unknown;
}

const loadedBy = cached((host: Host) =>
  cached((routine: Routine) => host.load(machineCodeOf(routine).bytes)),
);

/** Machine code has no checks of its addresses, but it makes only those that the same routine does in WebAssembly. */
export function asNative(routine: Routine, memory: WebAssembly.Memory, host: Host): Run {
  const entry = loadedBy(host)(routine);
  let [buffer, address] = [memory.buffer, host.addressOf(memory.buffer)];
  return (a = 0, b = 0, c = 0, d = 0) => {
    if (memory.buffer !== buffer) [buffer, address] = [memory.buffer, host.addressOf(memory.buffer)];
    return entry(address, a, b, c, d);
  };
}

/**
 * Code that starts at once, and is compiled when it has run for as long as compiling takes: to machine code where that
 * can run, else to WebAssembly. Both forms work on the same memory, so the moment of the change alters no result.
 * A wrong instruction could be a false proof, so the compiled form must first give what the other does on a batch.
 */
export class Kernel {
  run: Run;
  /** How many calls are still to come, at least. It lets a long job compile without waiting. */
  expected = 0;
  /** Whether `run` is what it will stay. */
  isSettled = false;
  private readonly engine: Engine = engine();

  constructor(private readonly description: Description) {
    const first = asWasm(description.first, description.memory);
    let [spent, fastestCall, calls] = [0, Infinity, 0];
    this.run = (a, b, c, d) => {
      // The first calls are slow, since V8 has yet to optimise them.
      const coming = calls > 2 ? fastestCall * this.expected : 0;
      if (spent + coming >= this.engine.patience(description.size)) {
        this.run = this.compiled(first, [a, b, c, d]) ?? first;
        this.isSettled = true;
        return this.run(a, b, c, d);
      }
      const began = performance.now();
      const result = first(a, b, c, d);
      const took = performance.now() - began;
      [spent, fastestCall, calls] = [spent + took, Math.min(fastestCall, took), calls + 1];
      return result;
    };
  }

  private compiled(reference: Run, due: Parameters<Run>): Run | undefined {
    const { memory, first, fastest, trial } = this.description;
    const host = this.engine.host();
    for (const each of host ? [host, undefined] : [undefined]) {
      try {
        const routine = fastest(each?.vectorBytes ?? WORD_BYTES);
        if (!routine || (routine === first && !each)) continue;
        const run = each ? asNative(routine, memory, each) : asWasm(routine, memory);
        if (isDeepStrictEqual(trial(run, due), trial(reference, due))) return run;
        throw new Error('compiled code differs from its reference');
      } catch (error) {
        this.engine.onFault(error);
      }
    }
    return undefined;
  }
}
