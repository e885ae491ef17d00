import { reportDocument } from '../../report/sections.ts';
import { type MeasureOptions, measure, SECTIONS, type Section } from '../../study/measure.ts';
import { type Command, defineCommand, EXIT, type ExitCode, type ValuesOf } from '../command.ts';
import { designOptions, designSettings } from '../options/design.ts';
import { atMostOne, wholeNumber } from '../options/kinds.ts';
import { depthOption, outputOptions } from '../options/output.ts';
import { runOptions, runSettings } from '../options/run.ts';
import { sharingOptions } from '../options/sharing.ts';
import { activityOptions, activitySettings, switchingOptions } from '../options/switching.ts';
import { timingOptions, timingSettings } from '../options/timing.ts';
import { verifyOptions, verifySettings } from '../options/verify.ts';
import { emit, openDesign, vectorsFor } from '../steps.ts';
import { warn } from '../terminal.ts';

const common = { ...designOptions, ...outputOptions, ...runOptions } as const;
const { paths: _, ...clockOptions } = timingOptions;
const randomChecks = {
  random: wholeNumber('random', 'Verify on the corner cases and this many random inputs', 0),
};
const randomOperations = { random: wholeNumber('random', 'Simulate this many random operations', 1) };

type Values = ValuesOf<typeof common> &
  Partial<
    ValuesOf<
      typeof verifyOptions &
        typeof timingOptions &
        typeof switchingOptions &
        typeof sharingOptions &
        typeof activityOptions &
        typeof depthOption &
        typeof randomChecks
    >
  >;

/** `report`, and the commands that give one of its sections in depth. */
async function run(text: string, values: Values, sections: readonly Section[]): Promise<ExitCode> {
  const verifies = sections.includes('verification');
  atMostOne(values, 'random', verifies ? 'exhaustive' : 'vectors');
  const activity = activitySettings(text, values, !verifies);
  const { design, library } = await openDesign(text, values);
  const resumes =
    sections.length === 1 &&
    verifies &&
    values.exhaustive &&
    values.output !== undefined &&
    design.spec &&
    !('against' in values && values.against);
  if (resumes || values.shard || values.slurm) {
    const { warn: _, ...conditions } = designSettings(values);
    return (await import('../sharded-verify.ts')).verifyInParts(
      text,
      design,
      conditions,
      values as Values & ValuesOf<typeof sharingOptions>,
    );
  }
  const options: MeasureOptions = {
    sections,
    ...runSettings(values),
    ...(await verifySettings(values, library)),
    ...(await timingSettings(values)),
    [verifies ? 'random' : 'operations']: values.random,
    vectors: values.vectors === undefined ? undefined : vectorsFor(design, values.vectors),
    delayMode: values['delay-mode'],
    ...activity,
    warn,
  };
  const report = await measure(design, library, options);
  await emit(
    { record: report, document: () => reportDocument(report, values.depth, design.netlist) },
    values,
  );
  return report.verification?.status === 'failed' ? EXIT.wrongCircuit : EXIT.done;
}

export const report: Command = defineCommand({
  usage: 'report <design>',
  summary: 'Verify a design, and give its area, timing and power',
  options: {
    ...common,
    ...verifyOptions,
    ...randomChecks,
    ...timingOptions,
    ...switchingOptions,
    ...activityOptions,
  },
  examples: [
    ['report reverse/majd:n=8', 'A converter from the catalogue'],
    ['report reverse/crt:moduli=7,8,9 -l full-adder', 'Costs in full adders'],
  ],
  run: ([design], values) => run(design, values, SECTIONS),
});

export const area: Command = defineCommand({
  usage: 'area <design>',
  summary: 'Give the area by cell type and by block',
  options: { ...common, ...depthOption },
  examples: [['area reverse/akama:n=4 --depth 1', 'Only the outermost blocks']],
  run: ([design], values) => run(design, values, ['area']),
});

export const timing: Command = defineCommand({
  usage: 'timing <design>',
  summary: 'Give the worst paths, the slack, and the longest settling seen in simulation',
  options: { ...common, ...timingOptions, ...randomOperations, ...switchingOptions },
  examples: [['timing adder/eac:n=16 --paths 3 --period 14', 'Three paths against a period']],
  run: ([design], values) => run(design, values, ['timing']),
});

export const power: Command = defineCommand({
  usage: 'power <design>',
  summary: 'Give the switching activity, glitches and energy by block',
  options: {
    ...common,
    ...clockOptions,
    ...randomOperations,
    ...switchingOptions,
    ...activityOptions,
    ...depthOption,
  },
  examples: [
    ['power multiplier/modular:m=255 --random 5000', 'A narrower confidence interval'],
    ['power reverse/majd:n=4 -l cmos130 --period 5', 'In pJ, and in mW at 200 MHz'],
  ],
  run: ([design], values) => run(design, values, ['power']),
});

export const verify: Command = defineCommand({
  usage: 'verify <design>',
  summary: 'Check a design against integer arithmetic',
  options: { ...common, ...verifyOptions, ...randomChecks, ...sharingOptions },
  examples: [
    ['verify reverse/akama:n=2', 'Proved on every input'],
    ['verify reverse/majd:n=32 --random 20000', 'Corner cases, then random inputs'],
  ],
  run: ([design], values) => run(design, values, ['verification']),
});
