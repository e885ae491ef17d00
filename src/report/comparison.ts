import type { Comparison } from '../study/compare.ts';
import { operationDelay, type Report } from '../study/measure.ts';
import { type Document, paragraph, table } from './document.ts';
import { figure } from './figures.ts';

const shown = (value?: number): string => (value === undefined ? '-' : figure(value));

/** A table for each library, with a row for each design. */
export function comparisonDocument({ results }: Comparison): Document {
  return [...new Set(results.map(({ library }) => library))].flatMap((library) => {
    const rows = results.filter((report) => report.library === library);
    const [{ area, timing, power }] = rows;
    const units = Object.entries({ area, delay: timing, 'energy per operation': power })
      .filter(([, section]) => section?.unit)
      .map(([name, section]) => `${name} in ${section?.unit}`);
    const status = ({ verification }: Report): string =>
      verification?.status === 'failed' ? 'FAILED' : (verification?.status ?? '-');
    return [
      paragraph([`Library ${library}`, units.join(', ')].filter(Boolean).join(': ')),
      table(
        rows,
        { design: (report) => report.design, check: status },
        {
          area: (report) => shown(report.area?.total),
          delay: (report) => shown(report.timing && operationDelay(report.timing, report.clocking)),
          energy: (report) => shown(report.power?.energy),
          'A×D': (report) => shown(report.products?.areaDelay),
          'E×D': (report) => shown(report.products?.energyDelay),
        },
      ),
    ];
  });
}
