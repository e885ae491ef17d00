import { InputError } from '../../support/errors.ts';
import { designOptions, runOptions } from './design.ts';
import { oneOf, positiveNumber, text, toggle, wholeNumber } from './kinds.ts';

const checkOptions = {
  exhaustive: toggle('Try every valid input, however long that takes'),
  prove: toggle("Lift the prover's budget; exit 4 unless the design is proved or refuted"),
  proofSeconds: wholeNumber('The time that --prove may take for a design (default 120)', 1, 1e6),
  against: text('Compare with another design, by simulation and then SAT'),
  satSeconds: wholeNumber('The time that SAT may take with --against (default 20)', 0, 1e6),
  random: wholeNumber('Verify on the corner cases and this many random inputs', 0),
} as const;

const clockOptions = {
  period: positiveNumber('The time by which outputs and register inputs are required'),
  sdc: text('A file of timing constraints: clocks, port delays, loads and exceptions'),
  spef: text('The parasitics of a layout, which give each net its load'),
  sdf: text('The delays of the cells and wires of a layout'),
} as const;

const paths = wholeNumber('How many of the worst paths to give (default 1)', 1, 10_000);
const random = wholeNumber('Simulate this many random operations', 1);

export const switchingOptions = {
  vectors: text('Simulate the vectors in this CSV file'),
  delayMode: oneOf('Whether cells swallow short pulses', ['inertial', 'transport']),
} as const;

const activityOptions = {
  activity: text('Take the power from this VCD or SAIF file'),
  scope: text("The design's instance in that file, such as tb/dut (default: found by its ports)"),
  writeSaif: text('Write the simulated activity to this SAIF file'),
} as const;

export const areaOptions = { ...designOptions, ...runOptions } as const;
export const verifyOptions = { ...areaOptions, ...checkOptions } as const;
export const timingOptions = { ...areaOptions, ...clockOptions, paths, random, ...switchingOptions } as const;
export const powerOptions = {
  ...areaOptions,
  ...clockOptions,
  random,
  ...switchingOptions,
  ...activityOptions,
} as const;
export const reportOptions = {
  ...verifyOptions,
  ...clockOptions,
  paths,
  ...switchingOptions,
  ...activityOptions,
} as const;

export function checkProofOptions({ prove, proofSeconds }: { prove?: boolean; proofSeconds?: number }): void {
  if (proofSeconds !== undefined && !prove)
    throw new InputError('--proof-seconds goes with --prove. Add that.');
}
