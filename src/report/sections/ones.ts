import type { PortShape } from '../../spec/spec.ts';
import type { Ones } from '../../study/simulate/simulation.ts';
import { times } from '../../support/lists.ts';
import { paragraph, table } from '../document.ts';
import { count, plural } from '../figures.ts';
import { csvRow } from '../writers/csv.ts';
import { render } from '../writers/render.ts';
import type { ROW_FORMATS } from '../writers/rows.ts';

export async function renderOnes(
  outputs: readonly PortShape[],
  { ones, vectors }: Ones,
  format: (typeof ROW_FORMATS)[number],
): Promise<string> {
  let next = 0;
  const ports = outputs.map(({ name, width }) => [name, times(width, () => ones[next++])] as const);
  const bits = ports.flatMap(([port, counts]) =>
    counts.map((often, bit) => [port, String(bit), String(often)]),
  );
  if (format === 'csv') return [['port', 'bit', 'ones'], ...bits].map(csvRow).join('');
  const document = () => [
    paragraph(`How often each output bit was 1 in ${plural(vectors, 'vector')}`),
    table(bits, { port: ([port]) => port }, { bit: ([, bit]) => bit, ones: ([, , often]) => count(often) }),
  ];
  return render(
    { record: { schema: 1, vectors: String(vectors), ones: Object.fromEntries(ports) }, document },
    format,
  );
}
