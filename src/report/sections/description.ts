import type { Citation } from '../../circuit/circuit.ts';
import { product } from '../../rns/integers.ts';
import { formatModulus } from '../../rns/notation.ts';
import type { PortShape } from '../../spec/spec.ts';
import type { Description } from '../../study/describe.ts';
import { type Document, type Fact, facts, heading, table } from '../document.ts';
import { count, plural } from '../figures.ts';

export function cite({ authors, title, venue, year }: Citation): string {
  return [authors.join(', '), `"${title}"`, venue, year].filter(Boolean).join(', ');
}

const ports = (list: readonly PortShape[]): string =>
  list.map(({ name, width }) => (width === 1 ? name : `${name}[${width}]`)).join(', ');

export function descriptionDocument(description: Description): Document {
  const { paper, moduli, clocks, latency, interval } = description;
  const fact = (label: string, text?: string): Fact | undefined => (text ? [label, text] : undefined);
  const range = product(moduli).toString(2);
  const bits =
    range.length - 1 + Math.log2(Number(`0b${range.slice(0, 50)}`) / 2 ** (Math.min(range.length, 50) - 1));
  const timing = description.computes
    ? `; latency ${latency}, an operation every ${plural(interval, 'cycle')}`
    : '';
  return [
    heading(description.design),
    facts(
      fact('Circuit', description.title),
      fact('Source', paper && cite(paper)),
      fact('Notes', description.notes),
      fact('Computes', description.computes),
      description.equations && ['Equations', ...description.equations],
      fact('Moduli', moduli.map(formatModulus).join(', ')),
      fact('Range', moduli.length > 1 ? `${count(product(moduli))} (${bits.toFixed(2)} bits)` : undefined),
      fact('Inputs', ports(description.inputs)),
      fact('Outputs', ports(description.outputs)),
      fact(
        'Clock',
        clocks.length > 0
          ? `${clocks.join(', ')}, to ${plural(description.flipFlops, 'flip-flop')}${timing}`
          : undefined,
      ),
      fact('Cells', count(description.cells)),
    ),
    table(description.parameters, {
      parameter: ({ name }) => name,
      value: ({ value }) => value,
      'legal values': ({ legal }) => legal,
      meaning: ({ about }) => about,
    }),
    table(description.blocks, {
      block: ({ name }) => name,
      takes: ({ inputs }) => ports(inputs),
      gives: ({ outputs }) => ports(outputs),
    }),
  ];
}
