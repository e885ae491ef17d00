import { resolve } from 'node:path';
import { arrivalTimes } from '../../analysis/arrivals.ts';
import { decode, type Values } from '../../circuit/spec.ts';
import { type Design, shapesOf } from '../../design/design.ts';
import { findPort, parsePortValue } from '../../formats/port-values.ts';
import { VcdWriter } from '../../formats/vcd.ts';
import type { MappedNetlist } from '../../library/library.ts';
import { describeLoop, levelise } from '../../netlist/order.ts';
import { csvRow } from '../../report/csv.ts';
import { paragraph, table } from '../../report/document.ts';
import { count, plural } from '../../report/figures.ts';
import { render } from '../../report/render.ts';
import { ROW_FORMATS, rowFormat } from '../../report/rows.ts';
import { libraryDelays } from '../../sim/delays.ts';
import { compiledSimulation, type Simulate } from '../../sim/simulate.ts';
import { inBatches, randomOperations, vectorsOf } from '../../sim/stimulus.ts';
import { TimedRun } from '../../sim/timed-run.ts';
import { InputError } from '../../support/errors.ts';
import { times } from '../../support/lists.ts';
import { didYouMean } from '../../support/suggest.ts';
import { type Command, defineCommand, EXIT, type ValuesOf } from '../command.ts';
import { designOptions } from '../options/design.ts';
import { atMostOne, oneOf, repeatable, text, wholeNumber } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions } from '../options/run.ts';
import { switchingOptions } from '../options/switching.ts';
import { checkOutput, type Output, writeTo } from '../output.ts';
import { chooseFormat, openDesign, sourcesOf, vectorsFor } from '../steps.ts';
import { progress, warn } from '../terminal.ts';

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
type Batches = Iterable<Values[]> | AsyncIterable<Values[]>;

const BATCH = 1024;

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
    const batches = stimulus(design, values, timed);
    const print = (simulate: Simulate, breathe?: Output['breathe']): Promise<void> =>
      writeTo(values.output, (output) =>
        (values.summary ? printSummary : printRows)(
          design,
          results(batches, simulate, breathe),
          values,
          output,
        ),
      );

    if (!timed)
      await print(compiledSimulation(values.library ? library.map(design.netlist) : design.netlist));
    else if (values.vcd === undefined) await printTimed(library.map(design.netlist), values, print);
    else
      await writeTo(values.vcd, (waveform) =>
        printTimed(library.map(design.netlist), values, print, waveform),
      );
    return EXIT.done;
  },
});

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

function stimulus(design: Design, values: Settings, allowUnknown: boolean): Batches {
  const { domain, spec } = design;
  if (values.vectors !== undefined) return vectorsFor(design, values.vectors, allowUnknown);
  if (values.random !== undefined)
    return inBatches(vectorsOf(domain, randomOperations(domain, values.random, values.seed ?? 1)), BATCH);
  const vector = parseSettings(design, values.set ?? [], allowUnknown);
  if (spec && Object.keys(vector).length === design.netlist.inputs.length && !decode(spec, vector)) {
    warn('these are not valid inputs of this circuit, so its outputs may mean nothing.');
  }
  // A clocked design gets the vector until its result shows.
  return [times((spec?.latency ?? 0) + 1, () => vector)];
}

function parseSettings({ netlist }: Design, settings: readonly string[], allowUnknown: boolean): Values {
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
  const missing = names.filter((name) => !given.has(name));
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
    yield { inputs, outputs: simulate(inputs) };
    await breathe?.();
  }
}

async function printTimed(
  netlist: MappedNetlist,
  values: Settings,
  print: (simulate: Simulate, breathe?: Output['breathe']) => Promise<void>,
  waveform?: Output,
): Promise<void> {
  const delays = libraryDelays(netlist);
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
  const simulate: Simulate = (vectors) =>
    vectors.map((vector) => {
      run.cycle(vector);
      return run.outputs();
    });
  await print(simulate, waveform?.breathe);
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

async function printSummary(
  { netlist }: Design,
  batches: Results,
  values: Settings,
  output: Output,
): Promise<void> {
  const ones = Object.fromEntries(netlist.outputs.map(({ name, nets }) => [name, nets.map(() => 0)]));
  let vectors = 0;
  for await (const { outputs } of batches) {
    for (const row of outputs) {
      for (const [name, value] of Object.entries(row)) {
        const digits = value.toString(2);
        for (let bit = 0; bit < digits.length; bit++)
          if (digits[digits.length - 1 - bit] === '1') ones[name][bit]++;
      }
    }
    vectors += outputs.length;
    if (values.random) progress('simulating', vectors, values.random);
    await output.breathe();
  }
  const bits = Object.entries(ones).flatMap(([port, counts]) =>
    counts.map((times, bit) => [port, String(bit), String(times)]),
  );
  const document = [
    paragraph(`How often each output bit was 1 in ${plural(vectors, 'vector')}`),
    table(bits, { port: ([port]) => port }, { bit: ([, bit]) => bit, ones: ([, , times]) => count(times) }),
  ];
  const format = chooseFormat(ROW_FORMATS, values);
  if (format === 'csv') output.write([['port', 'bit', 'ones'], ...bits].map(csvRow).join(''));
  else
    output.write(
      await render(
        { record: { schema: 1, vectors: String(vectors), ones }, document: () => document },
        format,
      ),
    );
}
