import type { Design } from '../design/design.ts';
import type { Conditions } from '../study/comparison-plan.ts';
import { partCount } from '../study/shards/study.ts';
import { InputError } from '../support/errors.ts';
import { planVerification } from '../verify/plan.ts';
import type { ExitCode } from './command.ts';
import { DEFAULT_SHARDS } from './options/sharing.ts';
import { conduct } from './studies.ts';

type Values = Parameters<typeof conduct>[1] & { readonly exhaustive?: boolean; readonly against?: string };

/** `verify --exhaustive` in parts, so that it can be shared out, or go on after an interruption. */
export function verifyInParts(
  text: string,
  design: Design,
  conditions: Conditions,
  values: Values,
): Promise<ExitCode> {
  if (!values.exhaustive || values.against !== undefined || !design.spec) {
    throw new InputError(
      'only an exhaustive run against a specification is shared out. Give --exhaustive, and --spec for a netlist.',
    );
  }
  // Refuses too many inputs now, and not in every task.
  planVerification(design.netlist, design.spec, { exhaustive: true });
  const shards = values.shard?.count ?? (values.slurm ? (values.shards ?? DEFAULT_SHARDS) : 1);
  const plan = { text, librarySources: values.library ?? [], conditions, parts: partCount(design, shards) };
  return conduct([text], values, async () => ({ kind: 'verify', plan }));
}
