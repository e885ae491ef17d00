import { type MeasureSettings, measureDesign, type Sections } from '../../api/measure.ts';
import {
  areaOptions,
  powerOptions,
  reportOptions,
  timingOptions,
  verifyOptions,
} from '../../api/options/measure.ts';
import { type Command, defineCommand, type ExitCode } from '../command.ts';
import { terminalHost } from '../host.ts';
import { DEFAULT_SHARDS, depth, type OutputSettings, outputOptions, sharingOptions } from '../options.ts';
import { checkApart, emit } from '../output.ts';

/** `report`, and the commands that give one of its sections in depth. */
async function run(
  text: string,
  section: Sections,
  values: MeasureSettings & OutputSettings,
): Promise<ExitCode> {
  checkApart(
    values.writeSaif,
    values.output,
    'the report and the SAIF file would go to one place. Give each its own.',
  );
  return emit(await measureDesign(text, section, values, terminalHost(values)), values);
}

export const report: Command = defineCommand({
  usage: 'report <design>',
  summary: 'Verify a design, and give its area, timing and power',
  options: { ...reportOptions, ...outputOptions },
  examples: [
    ['report reverse/majd:n=8', 'A converter from the catalogue'],
    ['report reverse/crt:moduli=7,8,9 -l full-adder', 'Costs in full adders'],
  ],
  run: ([design], values) => run(design, 'all', values),
});

export const area: Command = defineCommand({
  usage: 'area <design>',
  summary: 'Give the area by cell type and by block',
  options: { ...areaOptions, ...outputOptions, depth },
  examples: [['area reverse/akama:n=4 --depth 1', 'Only the outermost blocks']],
  run: ([design], values) => run(design, 'area', values),
});

export const timing: Command = defineCommand({
  usage: 'timing <design>',
  summary: 'Give the worst paths, the slack, and the longest settling seen in simulation',
  options: { ...timingOptions, ...outputOptions },
  examples: [['timing adder/eac:n=16 --paths 3 --period 14', 'Three paths against a period']],
  run: ([design], values) => run(design, 'timing', values),
});

export const power: Command = defineCommand({
  usage: 'power <design>',
  summary: 'Give the switching activity, glitches and energy by block',
  options: { ...powerOptions, ...outputOptions, depth },
  examples: [
    ['power multiplier/modular:m=255 --random 5000', 'A narrower confidence interval'],
    ['power reverse/majd:n=4 -l cmos130 --period 5', 'In pJ, and in mW at 200 MHz'],
  ],
  run: ([design], values) => run(design, 'power', values),
});

export const verify: Command = defineCommand({
  usage: 'verify <design>',
  summary: 'Check a design against integer arithmetic',
  options: { ...verifyOptions, ...outputOptions, ...sharingOptions },
  examples: [
    ['verify reverse/akama:n=2', 'Proved on every input'],
    ['verify reverse/majd:n=32 --random 20000', 'Corner cases, then random inputs'],
  ],
  async run([design], values) {
    const shards = values.shard?.count ?? (values.slurm ? (values.shards ?? DEFAULT_SHARDS) : undefined);
    if (shards !== undefined || (values.exhaustive && values.output !== undefined)) {
      const { verificationWork } = await import('../../api/verify-in-parts.ts');
      const work = await verificationWork(design, shards, values, terminalHost(values));
      if (work) return (await import('../studies.ts')).conduct(work, values);
    }
    return run(design, 'verification', values);
  },
});
