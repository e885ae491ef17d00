import { resolve } from 'node:path';
import { parseDesignText } from '../../design/design-text.ts';
import type { MeasureOptions } from '../../study/measure.ts';
import { InputError } from '../../support/errors.ts';
import type { ValuesOf } from '../command.ts';
import { checkOutput, writeLines } from '../output.ts';
import { atMostOne, oneOf, text } from './kinds.ts';

export const switchingOptions = {
  vectors: text('Simulate the vectors in this CSV file'),
  'delay-mode': oneOf('delay-mode', 'Whether cells swallow short pulses', ['inertial', 'transport']),
} as const;

export const activityOptions = {
  activity: text('Take the power from this VCD or SAIF file'),
  scope: text("The design's instance in that file, such as tb/dut (default: found by its ports)"),
  'write-saif': text('Write the simulated activity to this SAIF file'),
} as const;

interface OtherFiles {
  readonly library?: readonly string[];
  readonly output?: string;
  readonly sdc?: string;
}

/** With `randomIsStimulus`, --random counts the operations to simulate, and so rivals an activity file. */
export function activitySettings(
  design: string,
  values: Partial<ValuesOf<typeof activityOptions & typeof switchingOptions>> & OtherFiles,
  randomIsStimulus: boolean,
): Pick<MeasureOptions, 'activity' | 'writeSaif'> {
  const { activity: file, scope, 'write-saif': saif, output } = values;
  for (const rival of ['vectors', 'write-saif', ...(randomIsStimulus ? ['random'] : [])])
    atMostOne({ ...values }, 'activity', rival);
  if (scope !== undefined && file === undefined)
    throw new InputError('--scope names a place in an activity file. Give --activity too.');
  checkOutput(output, [file]);
  checkOutput(saif, [parseDesignText(design).source, ...(values.library ?? []), values.vectors, values.sdc]);
  if (saif !== undefined && resolve(saif) === resolve(output ?? '-'))
    throw new InputError('the report and the SAIF file would go to one place. Give each its own.');
  return {
    activity: file === undefined ? undefined : { file, scope },
    writeSaif: saif === undefined ? undefined : (lines) => writeLines(saif, lines),
  };
}
