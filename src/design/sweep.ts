import { parameterName } from '../circuit/circuit.ts';
import { parseInteger } from '../rns/notation.ts';
import { InputError } from '../support/errors.ts';
import { checkLimit, LIMITS } from '../support/limits.ts';
import { crossProduct, times } from '../support/lists.ts';
import { findCircuit } from './design.ts';
import { formatDesignText, parseDesignText } from './design-text.ts';

/** The designs that a text stands for, where `n=4,8` or `n=4..8` gives a one-value parameter several. */
export async function expandSweep(text: string): Promise<string[]> {
  const { source, parameters } = parseDesignText(text);
  const circuit = await findCircuit(source);
  if (!circuit) return [text];
  const choices = [...parameters].map(([name, value]) => {
    const { isList } = circuit.parameters[parameterName(circuit, name)];
    return (isList ? [value] : value.split(',').flatMap(expandRange)).map((each): [string, string] => [
      name,
      each,
    ]);
  });
  checkLimit(
    choices.reduce((count, { length }) => count * length, 1),
    LIMITS.sweepDesigns,
    'designs in a sweep',
  );
  return crossProduct(choices).map((settings) => formatDesignText({ source, parameters: new Map(settings) }));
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
