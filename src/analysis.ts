// `rnsgate/analysis`: what the commands do, for scripts. Every name here is a promise to users.

import { checkSaved, comparisonWork } from './api/compare.ts';
import { exportContent } from './api/export.ts';
import { measureDesign, type Sections } from './api/measure.ts';
import { compareOptions } from './api/options/comparison.ts';
import { exportOptions } from './api/options/export.ts';
import {
  areaOptions,
  powerOptions,
  reportOptions,
  timingOptions,
  verifyOptions,
} from './api/options/measure.ts';
import { simulateOptions } from './api/options/simulate.ts';
import { callEngine, type DesignInput, type Json, jsonOf, type ScriptOptions } from './api/script.ts';
import { prepareSimulation } from './api/simulate.ts';
import { runStudy } from './api/studies.ts';
import type { Values } from './spec/spec.ts';
import type { Comparison as ComparisonRecord } from './study/compare/compare.ts';
import type { Regression } from './study/compare/regression.ts';
import type { Report as ReportRecord, Section } from './study/measure/measure.ts';
import type { GivenVector } from './study/simulate/given-vectors.ts';
import { InputError } from './support/errors.ts';

export { type DesignInput, InputError };

/** The JSON of `report`, in which the sections `Given` are always there. */
export type Report<Given extends Section = never> = Json<ReportRecord & Required<Pick<ReportRecord, Given>>>;

/** The JSON of `compare`. It has `check` only with that option. */
export type Comparison = Json<ComparisonRecord & Partial<Pick<Regression, 'check'>>>;

export type ReportOptions = ScriptOptions<typeof reportOptions>;
export type VerifyOptions = ScriptOptions<typeof verifyOptions>;
export type AreaOptions = ScriptOptions<typeof areaOptions>;
export type TimingOptions = ScriptOptions<typeof timingOptions>;
export type PowerOptions = ScriptOptions<typeof powerOptions>;
export type CompareOptions = ScriptOptions<typeof compareOptions>;
export type SimulateOptions = ScriptOptions<typeof simulateOptions>;
export type ExportOptions = ScriptOptions<typeof exportOptions>;

/** Verifies a design, and gives its area, timing and power. A wrong design is a result, and no error. */
export function report(
  design: DesignInput,
  options?: ReportOptions,
): Promise<Report<'verification' | 'area' | 'timing'>> {
  return measured(design, 'all', reportOptions, options);
}

/** Checks a design against its specification, or `against` another. The verdict is `verification.status`. */
export function verify(design: DesignInput, options?: VerifyOptions): Promise<Report<'verification'>> {
  return measured(design, 'verification', verifyOptions, options);
}

/** The area by cell type and by block. */
export function area(design: DesignInput, options?: AreaOptions): Promise<Report<'area'>> {
  return measured(design, 'area', areaOptions, options);
}

/** The worst paths, the slack, and the longest settling seen in simulation. */
export function timing(design: DesignInput, options?: TimingOptions): Promise<Report<'timing'>> {
  return measured(design, 'timing', timingOptions, options);
}

/** The switching activity, glitches and energy by block. */
export function power(design: DesignInput, options?: PowerOptions): Promise<Report<'power'>> {
  return measured(design, 'power', powerOptions, options);
}

/** Verifies and measures designs, sweeps and families. `results` has a report for each. */
export function compare(
  designs: DesignInput | readonly DesignInput[],
  options?: CompareOptions,
): Promise<Comparison> {
  return callEngine([designs].flat(), compareOptions, options, async (texts, settings, host) => {
    if (settings.check !== undefined) return jsonOf(await checkSaved(settings.check, texts, settings, host));
    const work = comparisonWork(texts, settings, host);
    return runStudy(work, settings, host, (answer) => jsonOf<object>(answer) as Comparison);
  });
}

/** The outputs for each vector. A clocked design gets one in each cycle. An output that is unknown is left out. */
export function simulate(
  design: DesignInput,
  vectors: Iterable<GivenVector>,
  options?: SimulateOptions,
): Promise<Values[]> {
  return callEngine([design], simulateOptions, options, async ([text], settings, host) => {
    if (typeof vectors !== 'object' || !vectors?.[Symbol.iterator])
      throw new InputError('the vectors are a list, such as [{ a: 9n, b: 7n }].');
    const rows: (readonly Values[])[] = [];
    const simulation = await prepareSimulation(text, { ...settings, list: vectors }, host);
    await simulation.run((_, outputs) => void rows.push(outputs));
    return rows.flat();
  });
}

/** The file that `export` writes: Verilog, unless `to` names another format. Only binary AIGER comes as bytes. */
export function exportDesign(
  design: DesignInput,
  options: ExportOptions & { to: 'aiger' },
): Promise<Uint8Array>;
export function exportDesign(design: DesignInput, options?: ExportOptions): Promise<string>;
export function exportDesign(design: DesignInput, options?: ExportOptions): Promise<string | Uint8Array> {
  return callEngine([design], exportOptions, options, async ([text], settings, host) => {
    const content = await exportContent(text, settings, host);
    if (!(content instanceof Uint8Array)) return Array.from(content, (line) => `${line}\n`).join('');
    return settings.to === 'aiger' ? content : new TextDecoder().decode(content);
  });
}

function measured<Given extends Section>(
  design: DesignInput,
  section: Sections,
  table: Partial<typeof reportOptions>,
  options?: object,
): Promise<Report<Given>> {
  return callEngine([design], table as typeof reportOptions, options, async ([text], settings, host) =>
    jsonOf(await measureDesign(text, section, settings, host)),
  ) as Promise<Report<Given>>;
}
