import { resolve } from 'node:path';
import { arrivalTimes } from '../../analysis/arrivals.ts';
import { cellDelays } from '../../analysis/cell-delays.ts';
import { decode, type Values } from '../../circuit/spec.ts';
import { type Design, shapesOf } from '../../design/design.ts';
import { findPort, parsePortValue } from '../../formats/port-values.ts';
import { VcdWriter } from '../../formats/vcd.ts';
import type { MappedNetlist } from '../../library/library.ts';
import { describeLoop, levelise } from '../../netlist/order.ts';
import { count } from '../../report/figures.ts';
import { type Ones, renderOnes } from '../../report/ones.ts';
import { ROW_FORMATS, rowFormat } from '../../report/rows.ts';
import type { Delays } from '../../sim/delays.ts';
import { protocolOf } from '../../sim/random-blocks.ts';
import { countOnes, planRuns, type RandomRuns, vectorsOfRuns } from '../../sim/random-run.ts';
import { compiledSimulation, type Simulate } from '../../sim/simulate.ts';
import { TimedRun } from '../../sim/timed-run.ts';
import { InputError } from '../../support/errors.ts';
import { sum, times } from '../../support/lists.ts';
import { didYouMean } from '../../support/suggest.ts';
import { type Command, defineCommand, EXIT, type ValuesOf } from '../command.ts';
import { designOptions } from '../options/design.ts';
import { atMostOne, oneOf, repeatable, text, wholeNumber } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions, runSettings } from '../options/run.ts';
import { switchingOptions } from '../options/switching.ts';
import { checkOutput, type Output, writeTo } from '../output.ts';
import { chooseFormat, openDesign, sourcesOf, vectorsFor } from '../steps.ts';
import { progress, say, warn } from '../terminal.ts';

const options = {
  set: repeatable('An input and its value, such as a=3; once for each input'),
  random: wholeNumber('random', 'Simulate this many random valid operations', 1),
  ...switchingOptions,
  summary: { type: 'boolean', describe: 'Give only how often each output bit was 1' },
  vcd: text('Write the waveform to this file'),
  engine: oneOf('engine', 'The engine; a waveform or a loop needs the second', ['compiled', 'event']),
  format: oneOf('format', 'Output format', ROW_FORMATS),
  output: outputOptions.output,
  ...designOptions,
  ...runOptions,
} as const;

type Settings = ValuesOf<typeof options>;
type Batches = Iterable<Values[] | 'reset'> | AsyncIterable<Values[]>;

export const sim: Command = defineCommand({
  usage: 'sim <design>',
  summary: 'Simulate vectors, and print the outputs',
  options,
  examples: [
    ['sim adder/modular:m=29 --set a=17 --set b=20', 'One vector'],
    ['sim reverse/piestrak:n=4 --random 5 --format csv', 'Random residues'],
  ],
  async run([source], values) {
    atMostOne(values, 'set', 'vectors', 'random');
    checkOutput(values.vcd, sourcesOf([source], values));
    if (values.vcd !== undefined && resolve(values.vcd) === resolve(values.output ?? '-')) {
      throw new InputError(
        'the waveform and the outputs would go to one place. Give --vcd a file of its own.',
      );
    }
    const { design, library } = await openDesign(source, values);
    const timed = needsEvents(design, values);
    const plan = values.random === undefined ? undefined : randomRuns(design, values.random, values.seed);
    const batches = plan ? vectorsOfRuns(plan) : givenVectors(design, values, timed);
    const print = (simulate: Simulate, breathe?: Output['breathe']): Promise<void> =>
      writeTo(values.output, async (output) => {
        const simulated = results(batches, simulate, breathe);
        if (!values.summary) return printRows(design, simulated, values, output);
        output.write(
          await summaryText(design, await countOnesOfRows(design, simulated, values, output), values),
        );
      });

    if (timed) {
      const netlist = library.map(design.netlist);
      const delays = cellDelays(netlist, library);
      if (values.vcd === undefined) await printTimed(netlist, delays, values, print);
      else await writeTo(values.vcd, (waveform) => printTimed(netlist, delays, values, print, waveform));
      return EXIT.done;
    }
    const netlist = values.library ? library.map(design.netlist) : design.netlist;
    if (plan && values.summary) {
      const ones = await countOnes(netlist, plan, runSettings(values));
      const text = await summaryText(
        design,
        { ones, vectors: plan.operations * plan.protocol.cycles.length },
        values,
      );
      await writeTo(values.output, (output) => output.write(text));
    } else await print(compiledSimulation(netlist));
    return EXIT.done;
  },
});

function randomRuns({ netlist, domain }: Design, operations: number, seed = 1): RandomRuns {
  const plan = planRuns(netlist, domain, operations, seed);
  if (plan.length > 1 && plan.runs > 1) {
    const runs = `${count(plan.runs)} runs of up to ${count(plan.length)} operations`;
    say(`simulating ${runs}, each from reset. For one long run, give --vectors FILE.`);
  }
  return plan;
}

function needsEvents({ netlist }: Design, values: Settings): boolean {
  if (values.engine === 'compiled' && values.vcd !== undefined) {
    throw new InputError('the compiled engine writes no waveform. Drop --engine or --vcd.');
  }
  if (values.engine) return values.engine === 'event';
  const { loop } = levelise(netlist);
  if (loop.length > 0)
    warn(`combinational loop ${describeLoop(netlist, loop)}: simulating with delays, from unknown values.`);
  return loop.length > 0 || values.vcd !== undefined || values['delay-mode'] !== undefined;
}

function givenVectors(design: Design, values: Settings, allowUnknown: boolean): Batches {
  const { spec } = design;
  if (values.vectors !== undefined)
    return warningOfInvalid(design, values.vectors, vectorsFor(design, values.vectors, allowUnknown));
  const vector = parseSettings(design, values.set ?? [], allowUnknown);
  const known = spec?.operands.every(({ ports }) => ports.every(({ name }) => name in vector));
  if (spec && known && !decode(spec, vector)) {
    warn('these are not valid inputs of this circuit, so its outputs may mean nothing.');
  }
  // A clocked design gets the vector until its result shows. Controls that are not set follow the protocol.
  const { cycles } = protocolOf(design.domain);
  return [times((spec?.latency ?? 0) + 1, (cycle) => ({ ...cycles[cycle % cycles.length], ...vector }))];
}

/** Passes the vectors of a file on, and warns of the first with a value that its port does not take. */
async function* warningOfInvalid(
  { spec }: Design,
  file: string,
  batches: AsyncIterable<Values[]>,
): AsyncIterable<Values[]> {
  let ports = spec?.operands.flatMap((operand) => operand.ports) ?? [];
  let number = 0;
  for await (const batch of batches) {
    for (const vector of batch) {
      number++;
      const port = ports.find(({ name, modulus }) => vector[name] >= modulus);
      if (!port) continue;
      const cause = `${port.name}=${vector[port.name]} is not a valid input (0 to ${port.modulus - 1n})`;
      warn(
        `${file}: in vector ${number}, ${cause}, so the outputs may mean nothing. Later ones are not reported.`,
      );
      ports = [];
    }
    yield batch;
  }
}

function parseSettings(
  { netlist, domain }: Design,
  settings: readonly string[],
  allowUnknown: boolean,
): Values {
  const ports = shapesOf(netlist.inputs);
  const names = ports.map(({ name }) => name);
  const given = new Map<string, bigint | undefined>();
  for (const setting of settings.flatMap((each) => each.split(/,(?=[^,=]+=)/))) {
    const [, name, value] = /^\s*(.+?)\s*=\s*([^=]*?)\s*$/.exec(setting) ?? [];
    if (name === undefined)
      throw new InputError(`--set ${setting} is not NAME=VALUE. Write it like --set ${names[0]}=3.`);
    const port = findPort(ports, name);
    if (!port)
      throw new InputError(
        `there is no input ${name}. Use ${names.slice(0, 12).join(', ')}.${didYouMean(name, names)}`,
      );
    if (given.has(port.name)) throw new InputError(`the input ${port.name} is set twice. Remove one.`);
    given.set(port.name, allowUnknown && /^x$/i.test(value) ? undefined : parsePortValue(value, port));
  }
  const missing = names.filter(
    (name) => !given.has(name) && !domain.controls?.some((port) => port.name === name),
  );
  if (missing.length > 0) {
    throw new InputError(
      `no value for ${missing.slice(0, 12).join(', ')}. Give --set ${missing[0]}=VALUE, or --vectors FILE, or --random N.`,
    );
  }
  return Object.fromEntries([...given].filter((entry): entry is [string, bigint] => entry[1] !== undefined));
}

type Results = AsyncIterable<{ inputs: Values[]; outputs: Values[] }>;

async function* results(batches: Batches, simulate: Simulate, breathe?: Output['breathe']): Results {
  for await (const inputs of batches) {
    if (inputs === 'reset') simulate.reset();
    else yield { inputs, outputs: simulate(inputs) };
    await breathe?.();
  }
}

async function printTimed(
  netlist: MappedNetlist,
  delays: Delays,
  values: Settings,
  print: (simulate: Simulate, breathe?: Output['breathe']) => Promise<void>,
  waveform?: Output,
): Promise<void> {
  const writer = waveform && new VcdWriter(netlist, delays.tick, waveform.write);
  const longest =
    levelise(netlist).loop.length > 0
      ? 0
      : arrivalTimes(netlist).reduce((most, time) => Math.max(most, time), 0);
  // A round time above the longest path, so that vectors come evenly.
  const round = 10 ** Math.ceil(Math.log10(Math.max(longest, 10 * delays.tick)) - 1);
  const step = Math.max(1, Math.round(((Math.floor(longest / round) + 1) * round) / delays.tick));
  const run = new TimedRun(netlist, delays, {
    mode: values['delay-mode'],
    step,
    onChange: writer?.change.bind(writer),
  });
  const simulate = (vectors: readonly Values[]): Values[] =>
    vectors.map((vector) => {
      run.cycle(vector);
      return run.outputs();
    });
  await print(Object.assign(simulate, { reset: () => run.reset() }), waveform?.breathe);
  writer?.end(run.time);
}

async function printRows(
  { name, netlist }: Design,
  batches: Results,
  values: Settings,
  output: Output,
): Promise<void> {
  const format = rowFormat(
    chooseFormat(ROW_FORMATS, values),
    name,
    shapesOf(netlist.inputs),
    shapesOf(netlist.outputs),
  );
  let index = 0;
  output.write(format.head);
  for await (const { inputs, outputs } of batches) {
    for (const [i, vector] of inputs.entries()) output.write(format.row(vector, outputs[i], index++));
    if (values.output !== undefined && values.random) progress('simulating', index, values.random);
    await output.breathe();
  }
  output.write(format.foot);
}

async function countOnesOfRows(
  { netlist }: Design,
  batches: Results,
  values: Settings,
  output: Output,
): Promise<Ones> {
  const ones = new Float64Array(sum(netlist.outputs.map(({ nets }) => nets.length)));
  let vectors = 0;
  for await (const { outputs } of batches) {
    for (const row of outputs) {
      let first = 0;
      for (const { name, nets } of netlist.outputs) {
        const digits = row[name]?.toString(2) ?? '';
        for (let bit = 0; bit < digits.length; bit++)
          if (digits[digits.length - 1 - bit] === '1') ones[first + bit]++;
        first += nets.length;
      }
    }
    vectors += outputs.length;
    if (values.random) progress('simulating', vectors, values.random);
    await output.breathe();
  }
  return { ones, vectors };
}

const summaryText = ({ netlist }: Design, ones: Ones, values: Settings): Promise<string> =>
  renderOnes(shapesOf(netlist.outputs), ones, chooseFormat(ROW_FORMATS, values));
