import { partCount } from '../study/shards/study.ts';
import { InputError } from '../support/errors.ts';
import { planVerification } from '../verify/plan.ts';
import type { Host } from './host.ts';
import { openDesign } from './open.ts';
import { loadingOf } from './options/design.ts';
import { atMostOne, type SettingsOf } from './options/kinds.ts';
import type { verifyOptions } from './options/measure.ts';
import type { Work } from './studies.ts';

/**
 * An exhaustive verification in parts, so that it can go on after an interruption, or be shared among `shards`.
 * Undefined if it is no such verification and need not be shared.
 */
export async function verificationWork(
  text: string,
  shards: number | undefined,
  settings: SettingsOf<typeof verifyOptions>,
  host: Host,
): Promise<Work | undefined> {
  atMostOne(settings, 'random', 'exhaustive');
  const isExhaustive = settings.exhaustive && settings.against === undefined;
  const design = isExhaustive ? (await openDesign(text, settings, host, true)).design : undefined;
  if (!design?.spec) {
    if (shards === undefined) return undefined;
    throw new InputError(
      'only an exhaustive run against a specification is shared out. Give --exhaustive, and --spec for a netlist.',
    );
  }
  // Refuses too many inputs now, and not in every task.
  planVerification(design.netlist, design.spec, { exhaustive: true });
  const { library: libraries = [] } = settings;
  const plan = {
    text,
    librarySources: libraries,
    conditions: loadingOf(settings),
    parts: partCount(design, shards ?? 1),
  };
  return { texts: [text], libraries, plan: async () => ({ kind: 'verify', plan }) };
}
