import { BASIC_COSTS, type BasicCost } from '../../study/compare/ranking.ts';
import type { Change, Regression } from '../../study/compare/regression.ts';
import { bullets, type Content, type Document, data, heading, paragraph, table } from '../document.ts';
import { figure, percent, plural } from '../figures.ts';
import { recordTable } from '../flat-table.ts';
import { notesOn, rowTitle } from './comparison.ts';

function changeOf({ before, after }: Change, cost: BasicCost): Content {
  const [then, now] = [before[cost], after?.[cost]];
  if (now === undefined) return '-';
  const change =
    !then || then === now ? '' : ` (${now > then ? '+' : '-'}${percent(Math.abs(now - then), then)})`;
  return { text: figure(now) + change, value: now };
}

export function regressionDocument({ check, study, results }: Regression, file: string): Document {
  const { changes, tolerance } = check;
  const titleOf = (change: Change): string =>
    rowTitle(change) + (study.libraries.length > 1 ? ` in ${change.library}` : '');
  const failed = changes.filter(({ faults }) => faults.length > 0);
  const limits = BASIC_COSTS.map((cost) => `${cost} ${tolerance[cost]}%`).join(', ');
  const costs = (row: Change['after'], prefix: string) =>
    BASIC_COSTS.map((cost) => [`${prefix}${cost}`, row?.[cost]]);
  return [
    heading(`Check of ${file}`),
    table(
      changes,
      {
        design: titleOf,
        check: ({ after }) => after?.status ?? 'not built',
        verdict: ({ faults }) => (faults.length > 0 ? { text: 'FAILED', alarm: true } : 'ok'),
      },
      Object.fromEntries(BASIC_COSTS.map((cost) => [cost, (change: Change) => changeOf(change, cost)])),
    ),
    paragraph(
      failed.length === 0
        ? `Passed: no design turned wrong or grew past its tolerance (${limits}).`
        : `FAILED for ${failed.length} of ${plural(changes.length, 'design')}:`,
    ),
    bullets(failed.map((change) => `${titleOf(change)}: ${change.faults.join('; ')}`)),
    ...notesOn(results),
    data(() =>
      recordTable(
        changes.map((change) => ({
          design: rowTitle(change),
          library: change.library,
          check: change.after?.status ?? 'not built',
          ...Object.fromEntries([...costs(change.after, ''), ...costs(change.before, 'saved_')]),
          faults: change.faults.join('; '),
        })),
      ),
    ),
  ];
}
