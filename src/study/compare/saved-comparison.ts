import { MOST_SAMPLES } from '../../analysis/power/power.ts';
import { JsonValue } from '../../formats/json/json-file.ts';
import { readText } from '../../formats/text-file.ts';
import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { tidy } from '../../support/numbers.ts';
import { type Conditions, type Plan, type PlannedDesign, STUDY_VERSION } from './plan.ts';
import type { BasicCost } from './ranking.ts';

/** What a saved comparison says of one job. */
export interface SavedRow extends Partial<Record<BasicCost, number>> {
  readonly status: string;
}

export interface SavedComparison {
  readonly study: Plan;
  /** By job. A design that was not built has none. */
  readonly rows: ReadonlyMap<number, SavedRow>;
}

/** Reads what `compare --format json` wrote. */
export function readSavedComparison(file: string): SavedComparison {
  const root = JsonValue.parse(readText(file), file);
  const [saved, results] = ['study', 'results'].map((key) => (root.isObject ? root.get(key) : undefined));
  if (!saved || !results) {
    throw new InputError(
      'it is not a saved comparison. Write one with "rnsgate compare ... -o saved.json".',
      { file },
    );
  }
  const study = planOf(saved);
  const rows = new Map<number, SavedRow>();
  for (const result of results.items()) {
    const job = result.need('job').integer(0, study.designs.length * study.libraries.length - 1);
    if (rows.has(job)) result.refuse(`repeats job ${job}. Remove one.`);
    const interval = result.get('clocking')?.need('interval').amount() ?? 1;
    rows.set(job, {
      status: result.need('verification').need('status').oneOf(['proved', 'tested', 'unchecked', 'failed']),
      area: result.need('area').need('total').amount(),
      delay: tidy(result.need('timing').need('delay').amount() * interval),
      energy: result.get('power')?.need('energy').amount(),
    });
  }
  if (rows.size === 0)
    results.refuse('is empty, so there is nothing to check. Save a study with a design that builds.');
  return { study, rows };
}

function planOf(saved: JsonValue): Plan {
  const version = saved.need('version');
  if (version.amount() !== STUDY_VERSION) {
    version.refuse(
      `is ${version.amount()}, and this rnsgate reads ${STUDY_VERSION}. Update rnsgate, or save the study again.`,
    );
  }
  const fields = saved.fields(['version', 'librarySources', 'libraries', 'conditions', 'designs'], ['sort']);
  const texts = (list: JsonValue): string[] => list.items().map((item) => item.string());
  checkLimit(fields.designs.items().length, LIMITS.sweepDesigns, 'designs in a study', fields.designs.place);
  return {
    version: STUDY_VERSION,
    librarySources: texts(fields.librarySources),
    libraries: texts(fields.libraries),
    conditions: conditionsOf(fields.conditions),
    designs: fields.designs.items().map(designOf),
  };
}

function designOf(saved: JsonValue): PlannedDesign {
  const fields = saved.fields(
    ['text', 'label', 'series'],
    ['size', 'sized', 'baseline', 'contends', 'assume', 'period', 'reason'],
  );
  return {
    text: fields.text.string(),
    label: fields.label.string(),
    series: fields.series.string(),
    size: fields.size && {
      name: fields.size.need('name').string(),
      value: fields.size.need('value').number(),
    },
    sized: fields.sized?.boolean(),
    baseline: fields.baseline?.boolean(),
    contends: fields.contends?.boolean(),
    assume: fields.assume?.items().map((each) => each.string()),
    period: fields.period?.amount(),
    reason: fields.reason?.string(),
  };
}

const LISTS = ['search', 'include', 'define', 'parameter', 'assume'] as const;

function conditionsOf(saved: JsonValue): Conditions {
  const {
    seed,
    random,
    operations,
    batches,
    delayMode,
    top,
    spec,
    ports,
    sdc,
    synth,
    fold,
    expand,
    fileDelays,
    exhaustive,
    prove,
    proofSeconds,
    ...sources
  } = saved.fields(
    ['seed'],
    [
      'random',
      'operations',
      'batches',
      'delayMode',
      'top',
      'spec',
      'ports',
      'sdc',
      'synth',
      'fold',
      'expand',
      'fileDelays',
      'exhaustive',
      'prove',
      'proofSeconds',
      ...LISTS,
    ],
  );
  return {
    top: top?.string(),
    spec: spec?.string(),
    ports: ports?.string(),
    synth: synth?.oneOf(['yosys']),
    fold: fold?.boolean(),
    expand: expand?.boolean(),
    fileDelays: fileDelays?.boolean(),
    ...Object.fromEntries(LISTS.map((name) => [name, sources[name]?.items().map((item) => item.string())])),
    batches: batches?.integer(1, MOST_SAMPLES),
    seed: seed.integer(0, 2 ** 32 - 1),
    random: random?.integer(0, LIMITS.exhaustiveInputs),
    exhaustive: exhaustive?.boolean(),
    prove: prove?.boolean(),
    proofSeconds: proofSeconds?.integer(1, 1e6),
    operations: operations?.integer(1, LIMITS.exhaustiveInputs),
    sdc: sdc?.string(),
    delayMode: delayMode?.oneOf(['inertial', 'transport']),
  };
}
