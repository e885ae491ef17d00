import { type Circuit, parameterName, resolveParameters } from '../circuit/circuit.ts';
import { hdlNamesIn } from '../formats/hdl/parameters.ts';
import { openNetlist, type ReadOptions } from '../formats/netlist-file.ts';
import { parseInteger } from '../rns/notation.ts';
import { InputError } from '../support/errors.ts';
import { checkLimit, LIMITS } from '../support/limits.ts';
import { crossProduct, times } from '../support/lists.ts';
import { findCircuit } from './design.ts';
import { formatDesignText, listItems, parseDesignText } from './design-text.ts';
import { isStages, splitStages } from './stages.ts';
import { circuitValues, lettersIn } from './variables.ts';

type Given = ReadonlyMap<string, string>;

/** The designs that a text stands for, where `n=4,8` or `n=4..8` gives a one-value parameter several. */
export async function expandSweep(text: string): Promise<string[]> {
  const { source, parameters } = parseDesignText(text);
  const circuit = await findCircuit(source);
  return sweepOf(circuit, parameters).map((each) => formatDesignText({ source, parameters: each }));
}

/** Every combination of the values in a sweep, under the names that the circuit declares, and its free letters. A file sweeps its stages, adders and `hdlNames`. */
export function sweepOf(
  circuit: Circuit | undefined,
  parameters: Given,
  hdlNames: readonly string[] = [],
): Given[] {
  const free = circuit ? lettersIn(parameters, Object.keys(circuit.parameters)) : hdlNames;
  const choices = [...parameters].map(([typed, value]) => {
    const name = isStages(typed)
      ? 'stages'
      : circuit && !free.includes(typed)
        ? parameterName(circuit, typed)
        : typed;
    const isSwept =
      name === 'stages' ||
      (!circuit && name === 'adder') ||
      free.includes(name) ||
      circuit?.parameters[name].isList === false;
    const values = isSwept ? listItems(value).flatMap(expandRange) : [value];
    return values.map((each): [string, string] => [name, each]);
  });
  checkLimit(
    choices.reduce((count, { length }) => count * length, 1),
    LIMITS.sweepDesigns,
    'designs in a sweep',
  );
  return crossProduct(choices).map((settings) => new Map(settings));
}

/** Throws for a value that is mistyped. An integer that is only out of range passes: it costs a sweep one row. */
export function checkSpelling(circuit: Circuit, parameters: Given): void {
  const usual = resolveParameters(circuit, new Map());
  for (const [name, text] of circuitValues(circuit, splitStages(parameters).parameters)) {
    const isNumeric = ['number', 'bigint'].includes(typeof [usual[name]].flat()[0]);
    if (isNumeric && text.split(',').every((piece) => parseInteger(piece) !== undefined)) continue;
    circuit.parameters[name].parse(text, name, usual);
  }
}

function expandRange(text: string): string[] {
  if (!text.includes('..')) return [text];
  const [first, last, ...rest] = text.split('..').map(parseInteger);
  if (first === undefined || last === undefined || first > last || rest.length > 0) {
    throw new InputError(
      `${text} is not a range. Write the lowest value, two dots and the highest, like 4..8.`,
    );
  }
  const count = Number(last - first) + 1;
  checkLimit(count, LIMITS.sweepDesigns, 'designs in a sweep');
  return times(count, (i) => String(first + BigInt(i)));
}

/** The names after a file's colon that its top module declares, and that can therefore be swept. */
export async function sweptNamesOf(file: string, given: Given, options: ReadOptions): Promise<string[]> {
  if ([...given.keys()].every((name) => /^(top|spec|ports|stages|moduli)$/i.test(name))) return [];
  const top = [...given].find(([name]) => name.toLowerCase() === 'top')?.[1] ?? options.top;
  return hdlNamesIn(given, (await openNetlist(file, { ...options, top })).parameterNames);
}
