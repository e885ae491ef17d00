import { InputError } from '../../support/errors.ts';
import { once } from '../../support/lists.ts';
import { type Host, openHost } from './x86/host.ts';

/** How kernels are run in this thread. */
export interface Engine {
  /** What runs machine code, if anything does. Finding out takes some 20 ms. */
  host(): Host | undefined;
  /** The milliseconds that a kernel of some size spends in its first form, before compiling pays. */
  patience(size: number): number;
  /** Told when compiled code could not be made, or differed from the reference. It is then left unused. */
  onFault(error: unknown): void;
}

/** The widest vectors that each value of RNSGATE_ENGINE allows. */
const WIDEST: Readonly<Record<string, number>> = { wasm: 0, avx2: 32, avx512: 64 };

const [OPENING_MILLISECONDS, LEAST_MILLISECONDS, MILLISECONDS_PER_NODE] = [15, 5, 0.002];

export function defaultEngine(
  setting: string = process.env.RNSGATE_ENGINE ?? '',
  open: () => Host = openHost,
): Engine {
  const name = setting.trim().toLowerCase() || 'avx512';
  if (!Object.hasOwn(WIDEST, name))
    throw new InputError(
      `RNSGATE_ENGINE is ${setting}. Set it to ${Object.keys(WIDEST).join(', ')} or nothing.`,
    );
  let [isOpen, isTrusted] = [
    false,
    WIDEST[name] > 0 && process.platform === 'linux' && process.arch === 'x64',
  ];
  const found = once((): Host | undefined => {
    isOpen = true;
    try {
      const host = open();
      return host.vectorBytes > 0
        ? { ...host, vectorBytes: Math.min(host.vectorBytes, WIDEST[name]) }
        : undefined;
    } catch {
      return undefined;
    }
  });
  return {
    host: () => (isTrusted ? found() : undefined),
    patience: (size) =>
      (isOpen ? 0 : OPENING_MILLISECONDS) + LEAST_MILLISECONDS + MILLISECONDS_PER_NODE * size,
    onFault(error) {
      if (process.env.RNSGATE_DEBUG) throw error;
      isTrusted = false;
    },
  };
}

let current: Engine | undefined;

export function engine(): Engine {
  current ??= defaultEngine();
  return current;
}

/** For tests, which hold the back ends against each other. With no argument it restores the default. */
export function useEngine(chosen?: Engine): void {
  current = chosen;
}

export function engineName(): string {
  const bytes = engine().host()?.vectorBytes;
  return bytes ? `native x86-64 (${bytes === WIDEST.avx512 ? 'AVX-512' : 'AVX2'})` : 'WebAssembly (wasm)';
}
