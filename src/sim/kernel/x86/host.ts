// The only place that touches the operating system: it maps machine code, through koffi, and calls it.

import { createRequire } from 'node:module';
import { Assembler, R8, RAX, RBX, RCX, RDI, RDX, RSI, Scalar } from './assembler.ts';

/** The C function that machine code begins with. */
export type Entry = (memory: number, a: number, b: number, c: number, d: number) => number;

/** What this machine offers. */
export interface Host {
  /** The widest vectors that the processor and the system support, or 0 without AVX2. */
  readonly vectorBytes: number;
  /** Throws if the system denies executable memory. */
  load(code: Uint8Array): Entry;
  addressOf(buffer: ArrayBuffer): number;
}

interface Koffi {
  load(path: null): { func(declaration: string): (...given: unknown[]) => unknown };
  proto(result: string, parameters: string[]): unknown;
  decode(address: unknown, type: unknown): Entry;
  address(buffer: ArrayBuffer): bigint;
}

const [READ, WRITE, EXECUTE] = [1, 2, 4];
const PRIVATE_ANONYMOUS = 0x22;
const MAP_FAILED = 2n ** 64n - 1n;

/** Throws where koffi is missing. */
export function openHost(): Host {
  const koffi: Koffi = createRequire(import.meta.url)('koffi');
  const system = koffi.load(null);
  const map = system.func('void *mmap(void *, size_t, int, int, int, long)');
  const protect = system.func('int mprotect(void *, size_t, int)');
  const unmap = system.func('int munmap(void *, size_t)');
  const copy = system.func('void *memcpy(void *, void *, size_t)');
  const type = koffi.proto('int', ['uintptr_t', 'int', 'int', 'int', 'int']);
  const mapped = new FinalizationRegistry<[unknown, number]>((place) => unmap(...place));

  /** The pages are never writable and executable at once. */
  const load = (code: Uint8Array): Entry => {
    const address = map(null, code.length, READ | WRITE, PRIVATE_ANONYMOUS, -1, 0);
    if (address === MAP_FAILED) throw new Error('there is no memory for machine code');
    copy(address, code, code.length);
    if (protect(address, code.length, READ | EXECUTE) !== 0) {
      unmap(address, code.length);
      throw new Error('the system denies executable memory');
    }
    const entry = koffi.decode(address, type);
    mapped.register(entry, [address, code.length]);
    return entry;
  };
  const addressOf = (buffer: ArrayBuffer): number => Number(koffi.address(buffer));
  return { load, addressOf, vectorBytes: widestVector(questionsOf(load, addressOf)) };
}

/** What CPUID says for a leaf, in EAX to EDX, and the register states that the system saves. */
export interface Processor {
  identify(leaf: number): ArrayLike<number>;
  savedStates(): number;
}

function questionsOf(load: Host['load'], addressOf: Host['addressOf']): Processor {
  const [CPUID, XGETBV] = [
    [0x0f, 0xa2],
    [0x0f, 0x01, 0xd0],
  ];
  const identify = new Assembler().scalar(Scalar.load, true, R8, RBX).scalar(Scalar.load, false, RAX, RSI);
  identify.constant(false, RCX, 0).raw(CPUID);
  for (const [i, register] of [RAX, RBX, RCX, RDX].entries())
    identify.scalar(Scalar.store, false, register, { base: RDI, offset: 4 * i });
  identify.scalar(Scalar.load, true, RBX, R8).return();
  return {
    identify(leaf) {
      const answer = new Int32Array(4);
      load(identify.finish())(addressOf(answer.buffer), leaf, 0, 0, 0);
      return answer;
    },
    savedStates: () =>
      load(new Assembler().constant(false, RCX, 0).raw(XGETBV).return().finish())(0, 0, 0, 0, 0),
  };
}

const hasBits = (word: number, ...bits: number[]): boolean => bits.every((bit) => (word >> bit) & 1);

/** The bits are those of Intel's Software Developer's Manual, at CPUID and XGETBV. */
export function widestVector({ identify, savedStates }: Processor): number {
  const [POPCNT, OSXSAVE, AVX] = [23, 27, 28];
  const [AVX2, BMI2, AVX512F, AVX512_VPOPCNTDQ] = [5, 8, 16, 14];
  if (identify(0)[0] < 7 || !hasBits(identify(1)[2], POPCNT, OSXSAVE, AVX)) return 0;
  const [extended, states] = [identify(7), savedStates()];
  if (!hasBits(extended[1], AVX2, BMI2) || !hasBits(states, 1, 2)) return 0;
  return hasBits(extended[1], AVX512F) && hasBits(extended[2], AVX512_VPOPCNTDQ) && hasBits(states, 5, 6, 7)
    ? 64
    : 32;
}
