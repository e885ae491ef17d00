import type { PortShape, Values } from '../../spec/spec.ts';
import { oneLine } from '../../support/text.ts';
import { csvRow } from './csv.ts';
import { toJson } from './json.ts';

export const ROW_FORMATS = ['text', 'json', 'csv'] as const;

/** Writes the vectors of a simulation as they come. An unknown value reads `x`. */
export interface RowFormat {
  readonly head: string;
  row(inputs: Values, outputs: Values, index: number): string;
  readonly foot: string;
}

export function rowFormat(
  format: (typeof ROW_FORMATS)[number],
  design: string,
  inputs: readonly PortShape[],
  outputs: readonly PortShape[],
): RowFormat {
  const texts = (ports: readonly PortShape[], values: Values): string[] =>
    ports.map(({ name }) => String(values[name] ?? 'x'));
  if (format === 'csv') {
    return {
      head: csvRow(outputs.map(({ name }) => name)),
      row: (_, values) => `${texts(outputs, values)}\n`,
      foot: '',
    };
  }
  if (format === 'json') {
    const record = (ports: readonly PortShape[], values: Values): object =>
      Object.fromEntries(texts(ports, values).map((text, i) => [ports[i].name, text]));
    return {
      head: `{\n  "schema": 1,\n  "design": ${toJson(design)},\n  "rows": [`,
      row: (given, got, index) =>
        `${index > 0 ? ',' : ''}\n    ${toJson({ inputs: record(inputs, given), outputs: record(outputs, got) })}`,
      foot: '\n  ]\n}\n',
    };
  }
  const align = (ports: readonly PortShape[], cells: readonly string[]): string =>
    cells
      .map((cell, i) =>
        cell.padStart(Math.max(ports[i].name.length, Math.ceil(ports[i].width * Math.log10(2)))),
      )
      .join('  ');
  const line = (given: readonly string[], got: readonly string[]): string =>
    `${align(inputs, given)}  ->  ${align(outputs, got)}\n`;
  const [inputNames, outputNames] = [inputs, outputs].map((ports) => ports.map(({ name }) => oneLine(name)));
  return {
    head: line(inputNames, outputNames),
    row: (given, got) => line(texts(inputs, given), texts(outputs, got)),
    foot: '',
  };
}
