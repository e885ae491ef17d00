import {
  analysePower,
  dutiesOf,
  givenPeriod,
  type Power,
  type PowerOptions,
} from '../../analysis/power/power.ts';
import { type Binding, bindTraces } from '../../formats/activity/binding.ts';
import { isPlausible } from '../../formats/activity/plausibility.ts';
import { readSaif } from '../../formats/activity/read-saif.ts';
import { type CycleMarks, playVcd, readVcd } from '../../formats/activity/read-vcd.ts';
import type { Recording, Trace } from '../../formats/activity/recording.ts';
import { streamText } from '../../formats/text-file.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import { checkSimulable } from '../../netlist/clocks.ts';
import { bitName, netName, type Port } from '../../netlist/netlist.ts';
import type { Domain, Values } from '../../spec/spec.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { tidy } from '../../support/numbers.ts';
import { type SwitchingOptions, simulateSwitching } from './switching.ts';

/** A VCD or SAIF file, and where in its hierarchy the design stands. */
export interface ActivityFile {
  readonly file: string;
  readonly scope?: string;
}

/** With more of the nets missing than this share, a file's counts would tell too little. */
const MOST_MISSING = 0.02;

/**
 * Power from a user's VCD or SAIF file. A waveform that lacks the inner nets, as one from RTL does, gives its
 * inputs to our own simulation: propagating probabilities instead would go badly wrong in adder trees.
 */
export async function recordedPower(
  netlist: MappedNetlist,
  library: Library,
  domain: Domain,
  { file, scope }: ActivityFile,
  options: SwitchingOptions & PowerOptions & { readonly warn?: Warn },
): Promise<Power> {
  const isWaveform = await isVcd(file);
  const { recording, binding } = await read(netlist, file, isWaveform, scope);
  const { missing, needed } = binding;
  const period = recording.isUntimed ? undefined : givenPeriod(netlist, library, options);
  const cycles = cyclesIn(netlist, recording, binding, period, file);
  const doubt = doubtAbout(recording, cycles);
  if (doubt) options.warn?.(located(doubt, { file }));
  const recordedPeriod = recording.isUntimed ? undefined : recording.duration / cycles;
  const timed = { ...options, interval: domain.interval, recordedPeriod };
  const byNet = (of: (trace: Trace, net: number) => number, otherwise: number): Float64Array =>
    Float64Array.from(binding.traces, (trace, net) => (trace ? of(trace, net) : otherwise));
  const duties = byNet(
    ({ timeHigh, timeLow }, net) => (binding.isInverse[net] ? timeLow : timeHigh) / (timeHigh + timeLow),
    Number.NaN,
  );
  duties.set([0, 1]);
  const fits = isPlausible(netlist, duties);
  const source = {
    file,
    scope: binding.scope,
    nets: needed,
    recordedNets: fits ? needed - missing.length : 0,
  };
  const lack = (): string =>
    fits
      ? `${missing.length} of the ${needed} nets, such as ${netName(netlist, missing[0])}, are not in scope ${binding.scope}`
      : `the nets in scope ${binding.scope} have this netlist's names, but do not follow its logic`;

  if (!fits || missing.length > MOST_MISSING * needed) {
    if (!isWaveform)
      throw new InputError(
        `${lack()}. Give the SAIF of a simulation of this very netlist, or a VCD of its inputs.`,
        { file },
      );
    checkSimulable(netlist);
    const vectors = vectorsIn(netlist, file, binding.scope);
    const { activity } = await simulateSwitching(netlist, library, domain, { ...timed, vectors });
    const spread = netlist.clocks.length > 0 ? activity : { ...activity, cycles, duties: dutiesOf(activity) };
    const power = analysePower(netlist, library, spread, timed);
    return { ...power, activity: { ...source, used: 'inputs' } };
  }
  if (missing.length > 0) options.warn?.(located(`${lack()}. They count as quiet.`, { file }));
  const activity = {
    cycles,
    duties: duties.map((duty) => (Number.isNaN(duty) ? 0.5 : duty)),
    toggles: byNet(({ toggles }) => toggles, 0),
    useful: byNet(({ useful, toggles }) => useful ?? toggles, 0),
  };
  const power = analysePower(netlist, library, activity, timed);
  return { ...power, activity: { ...source, used: isWaveform ? 'waveform' : 'counts' } };
}

/** With fewer changes of the inputs than one in so many periods, the period is likely in another unit. */
const MOST_IDLE_PERIODS = 100;

function doubtAbout({ cycles: changes, isUntimed }: Recording, cycles: number): string | undefined {
  if (isUntimed) return 'its times are in seconds, and are not used. Give the testbench a `timescale.';
  if (changes === undefined || (changes <= Math.ceil(cycles) && changes * MOST_IDLE_PERIODS >= cycles))
    return undefined;
  const cause = `its inputs change ${changes} times in ${tidy(cycles)} periods, and a period counts as one operation`;
  return `${cause}. If each change is one, give no period.`;
}

async function isVcd(file: string): Promise<boolean> {
  for await (const text of streamText(file)) {
    if (text === '') throw new InputError('this file is empty. Let the simulator finish it.', { file });
    if (/^\s*\$/.test(text)) return true;
    if (/\(\s*SAIFILE/i.test(text)) return false;
    break;
  }
  throw new InputError('this is neither VCD nor SAIF. Give one of those; convert FST or FSDB first.', {
    file,
  });
}

async function read(
  netlist: MappedNetlist,
  file: string,
  isWaveform: boolean,
  scope?: string,
): Promise<{ recording: Recording; binding: Binding }> {
  let binding: Binding | undefined;
  const recording = isWaveform
    ? await readVcd(file, (traces) => {
        binding = bindTraces(netlist, traces, file, scope);
        return marksOf(netlist, binding, file);
      })
    : await readSaif(file);
  return { recording, binding: binding ?? bindTraces(netlist, recording.traces, file, scope) };
}

function tracesOf(port: Port, { traces, scope }: Binding, file: string): Trace[] {
  return port.nets.map((net, bit) => {
    const trace = traces[net];
    if (trace) return trace;
    throw new InputError(`scope ${scope} lacks the input ${bitName(port, bit)}. Record every port.`, {
      file,
    });
  });
}

function marksOf({ clocks, inputs }: MappedNetlist, binding: Binding, file: string): CycleMarks {
  const ports = clocks.length > 0 ? clocks.slice(0, 1) : inputs;
  return { traces: ports.flatMap((port) => tracesOf(port, binding, file)), risingOnly: clocks.length > 0 };
}

function cyclesIn(
  netlist: MappedNetlist,
  recording: Recording,
  binding: Binding,
  period: number | undefined,
  file: string,
): number {
  const [clock] = netlist.clocks;
  if (recording.cycles === undefined && !clock && period === undefined)
    throw new InputError(
      'SAIF does not tell how many operations it holds. Give the time of one with --period.',
      { file },
    );
  // Without a clock, an operation that repeats the one before it leaves no trace, and only the period tells of it.
  const cycles =
    !clock && period !== undefined
      ? recording.duration / period
      : (recording.cycles ?? tracesOf(clock, binding, file)[0].toggles / 2);
  if (cycles > 0 && recording.duration > 0) return cycles;
  const cause =
    recording.duration > 0
      ? `${clock ? `the clock ${clock.name}` : 'the input'} never changes`
      : 'no time passes';
  throw new InputError(`${cause} in this file. Record a longer run.`, { file });
}

/** The inputs before each rising clock edge, or without a clock before each change. An unknown bit reads as 0. */
async function* vectorsIn(netlist: MappedNetlist, file: string, scope: string): AsyncGenerator<Values[]> {
  const batch: Values[] = [];
  const pieces = playVcd(file, (traces) => {
    const binding = bindTraces(netlist, traces, file, scope);
    const ports = netlist.inputs.map((port) => [port.name, tracesOf(port, binding, file).reverse()] as const);
    const numberOn = (bits: readonly Trace[]): bigint =>
      BigInt(`0b${bits.map(({ value }) => Number(value === 1)).join('')}`);
    const sample = (): void =>
      void batch.push(Object.fromEntries(ports.map(([name, bits]) => [name, numberOn(bits)])));
    return { ...marksOf(netlist, binding, file), sample };
  });
  for await (const _ of pieces) if (batch.length > 0) yield batch.splice(0);
}
