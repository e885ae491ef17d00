import { type Netlist, type Port, storageCells } from '../../netlist/netlist.ts';
import { type Net, ONE } from '../../netlist/words.ts';
import { pow2 } from '../../rns/integers.ts';
import { assuming } from '../../spec/assumptions/assume.ts';
import {
  type Meaning,
  parseAssumptions,
  parseClaim,
  type Scope,
  scopeOfValues,
} from '../../spec/expression/parse.ts';
import { mistake } from '../../spec/expression/tokens.ts';
import {
  apply,
  bitsOf,
  conjuncts,
  constant,
  type Expression,
  namesIn,
  operand,
  output,
  rewritten,
} from '../../spec/expression/tree.ts';
import { anyInputs, type Domain, type Spec } from '../../spec/spec.ts';
import { inputScope, isVacuous, specOf } from '../../spec/statement.ts';
import { mayBePin } from './pins.ts';

// Expressions over a file's own ports. Until the ports are paired, an input is an operand under a name that no spec has.

const OWN = 'port ';
const ownInput = (name: string): Expression => operand(OWN + name);

/** The file's inputs that some expressions name. */
function inputsNamedIn(trees: readonly Expression[]): Set<string> {
  const names = trees.flatMap((tree) => namesIn(tree, 'operand'));
  return new Set(names.filter((name) => name.startsWith(OWN)).map((name) => name.slice(OWN.length)));
}

/** The parameters and ports of a file. They hide the names in `behind`. */
export function ownScope(netlist: Netlist, behind: Scope = new Map()): Scope {
  const entry = ({ name, nets, range }: Port, tree: Expression): [string, Meaning] => [
    name,
    { tree, width: nets.length, range },
  ];
  return new Map([
    ...scopeOfValues(variablesOf(netlist)),
    ...netlist.outputs.map((port) => entry(port, output(port.name))),
    ...behind,
    ...netlist.inputs.map((port) => entry(port, ownInput(port.name))),
  ]);
}

export const variablesOf = (netlist: Netlist): ReadonlyMap<string, bigint> =>
  netlist.hdl?.parameters ?? new Map();

export function parseAll(texts: readonly string[], scope: Scope): Expression[] {
  return texts.flatMap((text) => parseAssumptions(text, scope)).flatMap(conjuncts);
}

/** Where an assumption gives a whole input one value: the two, as in `--ports`. */
export function tieIn(assumption: Expression, { inputs }: Netlist): [name: string, value: string][] {
  if (assumption.op !== '=') return [];
  const [word, value] = assumption.args[0].op === 'constant' ? assumption.args.toReversed() : assumption.args;
  const port = word.op === 'operand' ? inputs.find(({ name }) => OWN + name === word.name) : undefined;
  if (!port || value.op !== 'constant' || value.value < 0n || value.value >= pow2(port.nets.length))
    return [];
  return [[port.name, String(value.value)]];
}

/** How a spec's input ports and some constants drive the inputs of a file. */
export interface Driving {
  readonly inputs: readonly Port[];
  readonly tied: ReadonlyMap<Net, Net>;
}

/** Expressions over a file's inputs, as expressions over the operands that drive them. */
export function overOperands(
  trees: readonly Expression[],
  netlist: Netlist,
  domain: Domain,
  { inputs, tied }: Driving,
): Expression[] {
  const scope = inputScope(domain);
  const sources = new Map(inputs.flatMap((port) => port.nets.map((net, bit) => [net, { port, bit }])));
  const drive = ({ nets }: Port): Expression => {
    const parts: Expression[] = [];
    let ones = 0n;
    for (let low = 0, length = 1; low < nets.length; low += length) {
      const source = sources.get(nets[low]);
      length = 1;
      if (tied.get(nets[low]) === ONE) ones += pow2(low);
      if (!source) continue;
      const { port, bit } = source;
      while (low + length < nets.length && port.nets[bit + length] === nets[low + length]) length++;
      // A control port has no operand.
      const whole = scope.get(port.name)?.tree ?? constant(0n);
      const field = length === port.nets.length ? whole : bitsOf(whole, bit + length - 1, bit);
      parts.push(low === 0 ? field : apply('*', field, pow2(low)));
    }
    if (ones > 0n || parts.length === 0) parts.push(constant(ones));
    return parts.reduce((total, part) => apply('+', total, part));
  };
  return trees.map((tree) =>
    rewritten(tree, (part) => {
      const port = part.op === 'operand' && netlist.inputs.find(({ name }) => OWN + name === part.name);
      return port ? drive(port) : undefined;
    }),
  );
}

/**
 * The spec that an expression makes of a file. Its operands are the file's inputs, named or not, but for those
 * that are `tied` and the pins that a trial is to hold.
 */
export function expressionSpec(
  text: string,
  netlist: Netlist,
  tied: ReadonlyMap<Net, Net>,
  assumed: readonly Expression[],
): Spec {
  const claim = parseClaim(text, ownScope(netlist));
  const assumptions = [...claim.assumptions, ...assumed];
  const named = inputsNamedIn([...claim.conditions, ...assumptions]);
  const isClocked = storageCells(netlist).length > 0;
  const inputs = netlist.inputs.filter(
    (port) =>
      !port.nets.every((net) => tied.has(net)) && (named.has(port.name) || !mayBePin(port, isClocked)),
  );
  const shapes = (ports: readonly Port[]) => ports.map(({ name, nets }) => ({ name, width: nets.length }));
  const domain = anyInputs(shapes(inputs));
  const judged = new Set(claim.conditions.flatMap((tree) => namesIn(tree, 'output')));
  if (judged.size === 0) {
    const outputs = netlist.outputs.slice(0, 8).map(({ name }) => name);
    throw mistake(
      text,
      0,
      `the spec names no output, so it says nothing of the design. Use ${outputs.join(', ')}.`,
    );
  }
  const [conditions, valid] = [claim.conditions, assumptions].map((trees) =>
    overOperands(trees, netlist, domain, { inputs, tied }),
  );
  const outputs = shapes(netlist.outputs.filter(({ name }) => judged.has(name)));
  const spec = specOf({ summary: text, ...assuming(domain, valid), outputs }, conditions);
  if (isVacuous(spec))
    throw mistake(
      text,
      0,
      'the spec holds whatever the outputs are, so it says nothing of the design. Mend it.',
    );
  return spec;
}
