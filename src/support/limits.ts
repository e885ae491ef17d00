import { InputError, type Place } from './errors.ts';

/** What rnsgate refuses to go past. docs/limits.md states them. */
export const LIMITS = {
  cells: 10_000_000,
  nets: 40_000_000,
  names: 16_000_000,
  wordBits: 65_536,
  portBits: 1_000_000,
  tableAddressBits: 16,
  nesting: 256,
  recoveredGates: 2_000_000,
  feedbackNets: 6,
  loopSearch: 20_000_000,
  expressionSymbols: 2000,
  expressionBits: 262_144,
  includedFiles: 1000,
  macroUses: 2_000_000,
  sourceFiles: 10_000,
  toolSeconds: 60,
  toolMegabytes: 4096,
  fileBytes: 500_000_000,
  testbenchCycles: 2_000_000,
  rowCharacters: 4_000_000,
  sweepDesigns: 10_000,
  exhaustiveInputs: 2 ** 48,
} as const;

/** Throws if `amount` of `what` is past `limit`. */
export function checkLimit(amount: number, limit: number, what: string, place?: Place): void {
  if (amount <= limit) return;
  const [given, most] = [amount, limit].map((count) => count.toLocaleString('en-US'));
  throw new InputError(`${given} ${what} is past the limit of ${most}. Use a smaller input.`, place);
}
