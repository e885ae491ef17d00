import { assemble, instantiate, type WasmFunction } from '../wasm.ts';
import { callIndirect, i32, routine, whileTrue } from '../wasm-code.ts';

/**
 * A function that does the steps whose records lie between two addresses. A record begins with the index of its
 * kernel, which gets the record's address and returns that of the next.
 */
export function stepperOf(
  kernels: readonly WasmFunction[],
  memory: WebAssembly.Memory,
  start: number,
  end: number,
): () => void {
  const loop = routine({ name: 'run', parameters: 2 }, (_, step, last) =>
    whileTrue(i32.less(step, last), step.set(callIndirect(i32.load(step), step))),
  );
  const module = assemble([...kernels, loop], kernels.length + 1);
  const { run } = instantiate<{ run(start: number, end: number): void }>(module, memory);
  return () => run(start, end);
}
