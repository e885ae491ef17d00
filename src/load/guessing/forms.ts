/** A function of some inputs that a design may compute. */
export interface Form {
  readonly kind: string;
  value(inputs: readonly bigint[]): bigint;
  /** As a term that `*` and `mod` may follow. */
  text(inputs: readonly string[]): string;
  /** The family of specs that has it, and the inputs that are its a and b. */
  readonly family?: { readonly name: string; readonly order: readonly number[] };
  /** Whether a constant factor, such as Montgomery's, is looked for. */
  readonly takesFactor?: boolean;
  /** Whether each word holds its number less one. Such a form is only for a modulus of 2^n+1. */
  readonly isDiminished?: boolean;
}

const ALONE: Form = {
  kind: 'a reducer',
  value: ([x]) => x,
  text: ([x]) => x,
  family: { name: 'reduce', order: [0] },
  takesFactor: true,
};

const sumOf = (count: number): Form => ({
  kind: 'an adder',
  value: (inputs) => inputs.reduce((total, value) => total + value),
  text: (inputs) => `(${inputs.join(' + ')})`,
  family: count === 2 ? { name: 'add', order: [0, 1] } : undefined,
});

const PRODUCT: Form = {
  kind: 'a multiplier',
  value: ([a, b]) => a * b,
  text: ([a, b]) => `${a} * ${b}`,
  family: { name: 'multiply', order: [0, 1] },
  takesFactor: true,
};

const difference = (a: number, b: number): Form => ({
  kind: 'a subtractor',
  value: (inputs) => inputs[a] - inputs[b],
  text: (inputs) => `(${inputs[a]} - ${inputs[b]})`,
  family: { name: 'subtract', order: [a, b] },
});

const diminished = ({ kind, value, text }: Form): Form => ({
  kind: `a diminished-one ${kind.replace(/^an? /, '')}`,
  value: (inputs) => value(inputs.map((each) => each + 1n)) - 1n,
  text: (inputs) =>
    `(${text(inputs.map((name) => `(${name} + 1)`)).replace(/^\((\(.*[+-] \(.*\))\)$/, '$1')} - 1)`,
  isDiminished: true,
});

const OF_TWO = [sumOf(2), difference(0, 1), difference(1, 0), PRODUCT];

/** With input c apart from the other two: the halves of a butterfly, and multiply-add. */
function withThird(c: number): Form[] {
  const [a, b] = [0, 1, 2].filter((i) => i !== c);
  const scaled = (first: number, second: number): Form => ({
    kind: 'a subtractor and multiplier',
    value: (x) => (x[first] - x[second]) * x[c],
    text: (x) => `(${x[first]} - ${x[second]}) * ${x[c]}`,
  });
  return [
    {
      kind: 'a multiplier and adder',
      value: (x) => x[c] + x[a] * x[b],
      text: (x) => `(${x[c]} + ${x[a]} * ${x[b]})`,
    },
    {
      kind: 'a multiplier and subtractor',
      value: (x) => x[c] - x[a] * x[b],
      text: (x) => `(${x[c]} - ${x[a]} * ${x[b]})`,
    },
    scaled(a, b),
    scaled(b, a),
  ];
}

export function formsOf(inputs: number): Form[] {
  if (inputs === 1) return [ALONE];
  if (inputs === 2) return [...OF_TWO, ...OF_TWO.map(diminished)];
  return [sumOf(inputs), ...(inputs === 3 ? [0, 1, 2].flatMap(withThird) : [])];
}
