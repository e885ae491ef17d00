import { useEngine } from '../../src/sim/kernel/engine.ts';
import { openHost } from '../../src/sim/kernel/x86/host.ts';

function thisMachine() {
  try {
    return process.platform === 'linux' && process.arch === 'x64' ? openHost() : undefined;
  } catch {
    return undefined;
  }
}

export const MACHINE = thisMachine();

const rethrow = (error) => {
  throw error;
};

/** Compiles every kernel before its first run, and hides no fault. */
export const eagerEngine = (host) => ({ host: () => host, patience: () => 0, onFault: rethrow });

/** Never compiles. */
export const REFERENCE = { host: () => undefined, patience: () => Infinity, onFault: rethrow };

/** The back ends that this machine can run, by name. */
export const BACK_ENDS = [
  ['WebAssembly', eagerEngine(undefined)],
  ...[
    ['AVX2', 32],
    ['AVX-512', 64],
  ]
    .filter(([, vectorBytes]) => MACHINE?.vectorBytes >= vectorBytes)
    .map(([name, vectorBytes]) => [name, eagerEngine({ ...MACHINE, vectorBytes })]),
];

export function onEngine(engine, work) {
  useEngine(engine);
  try {
    return work();
  } finally {
    useEngine();
  }
}
