import { sum } from '../../support/lists.ts';
import { assemble, instantiate, type WasmFunction } from '../kernel/wasm.ts';
import { callIndirect, i32, routine, whileTrue } from '../kernel/wasm-code.ts';

/** Does steps. The record of one begins with the index of its kernel, which gets its address and returns the next. */
export interface Stepper {
  indexOf(kernel: WasmFunction): number;
  /** The function that does the steps whose records lie between two addresses. */
  bind(memory: WebAssembly.Memory, start: number, end: number): () => void;
}

const MOST_INHERITED_BYTES = 2 ** 18;

/** The designs of a sweep need much the same kernels. So the last module is kept, with V8's optimised code for it. */
let latest: { readonly indices: Map<WasmFunction, number>; readonly module: WebAssembly.Module } | undefined;

export function stepperOf(kernels: readonly WasmFunction[]): Stepper {
  if (!latest || !kernels.every((kernel) => latest?.indices.has(kernel))) {
    const earlier = [...(latest?.indices.keys() ?? [])];
    const inherits = sum(earlier.map(({ body }) => body.length)) <= MOST_INHERITED_BYTES;
    const all = [...new Set([...kernels, ...(inherits ? earlier : [])])];
    const loop = routine({ name: 'run', parameters: 2 }, (_, step, last) =>
      whileTrue(i32.less(step, last), step.set(callIndirect(i32.load(step), step))),
    );
    const indices = new Map(all.map((kernel, index) => [kernel, index]));
    latest = { indices, module: assemble([...all, loop], all.length) };
  }
  const { indices, module } = latest;
  return {
    indexOf: (kernel) => indices.get(kernel) as number,
    bind(memory, start, end) {
      const { run } = instantiate<{ run(start: number, end: number): void }>(module, memory);
      return () => run(start, end);
    },
  };
}
