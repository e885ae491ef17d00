import { clockPins } from '../../netlist/cells.ts';
import { typeOf } from '../../netlist/netlist.ts';
import { LIMITS } from '../../support/limits.ts';
import { tidy } from '../../support/numbers.ts';
import { numberIn, truthIn } from '../tcl/expressions.ts';
import { matchesPattern, regularExpression } from '../tcl/patterns.ts';
import { textOf, Unsupported, type Value } from '../tcl/values.ts';
import type { Scene } from './call.ts';
import type { Search } from './names.ts';
import type { DesignObject } from './objects.ts';

type Properties = Readonly<Record<string, Value | boolean | number>>;

/** By the names of OpenSTA, and by those that other tools use for the same. */
function propertiesOf(object: DesignObject, { netlist, objects, constraints, units }: Scene): Properties {
  const { kind, name, index, isBlock = false, isInput, point } = object;
  const common = { name: objects.localName(object), full_name: name, object_class: kind };
  if (kind === 'net') return common;
  if (kind === 'clock') {
    const { period, phases, sources, master, propagated } = constraints.clocks[index];
    const inUnits = (share: number): string =>
      String(tidy((period * share) / units.time)).replace(/^\d+$/, '$&.0');
    return {
      ...common,
      period: inUnits(1),
      waveform: phases.map(inUnits),
      sources: sources.flatMap(({ net, point }) =>
        [...objects.ports, ...objects.pinsOn(net)].filter((each) => each.point === point),
      ),
      is_generated: master !== undefined,
      is_virtual: sources.length === 0,
      is_propagated: propagated,
    };
  }
  const direction = isInput ? 'input' : 'output';
  if (kind === 'port') return { ...common, direction, port_direction: direction };
  const type = isBlock ? undefined : typeOf(netlist, index);
  if (kind === 'cell') {
    const refName = type?.name ?? netlist.blocks[index].module ?? '';
    return {
      ...common,
      ref_name: refName,
      cell: refName,
      liberty_cell: type?.name ?? '',
      is_hierarchical: isBlock,
      is_sequential: type?.storage !== undefined,
      is_combinational: type !== undefined && !type.storage,
    };
  }
  const isClock = type !== undefined && clockPins(type).includes(point - netlist.pinStart[index]);
  return {
    ...common,
    direction,
    pin_direction: direction,
    lib_pin_name: common.name,
    ref_pin_name: common.name,
    is_hierarchical: isBlock,
    is_register_clock: isClock,
    is_clock_pin: isClock,
  };
}

export function propertyOf(object: DesignObject, name: string, scene: Scene): Value {
  const all = propertiesOf(object, scene);
  if (!Object.hasOwn(all, name))
    throw new Unsupported(`the property ${name} of a ${object.kind} is not supported`);
  const value = all[name];
  return typeof value === 'boolean' || typeof value === 'number' ? String(Number(value)) : value;
}

type Test = (object: DesignObject) => boolean;

const TOKEN = /"[^"]*"|\{[^}]*\}|&&|\|\||[=!][=~]|[<>]=?|[()!]|[^\s()!=<>&|"]+|\S/g;
const COMPARISON = /^([=!][=~]|[<>]=?)$/;

/** A `-filter`, such as `direction == output && (name =~ *_reg* || !is_hierarchical)`. */
export function filterOf(text: string, scene: Scene, { regexp, nocase }: Search = {}): Test {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;
  const take = (...symbols: string[]): boolean => symbols.includes(tokens[at]?.toLowerCase()) && ++at > 0;
  const fail = (): never => {
    throw new Unsupported(`the filter "${text.trim().slice(0, 60)}" is not supported`);
  };
  const folded = (word: string): string => (nocase ? word.toLowerCase() : word);

  const comparison = (name: string, operator: string, given: string): Test => {
    const word = given.replace(/^["{](.*)["}]$/s, '$1');
    const matcher = regexp && operator[1] === '~' && regularExpression(word, nocase);
    const plain = folded(word.replaceAll('\\', ''));
    const wanted = name.endsWith('direction') ? plain.toLowerCase().replace(/^(in|out)$/, '$1put') : plain;
    return (object) => {
      const value = folded(textOf(propertyOf(object, name, scene)));
      const difference = numberIn(value) - truthIn(wanted);
      if ('<>'.includes(operator[0]))
        return (
          (operator[0] === '<' ? difference < 0 : difference > 0) || (operator[1] === '=' && difference === 0)
        );
      const fits = matcher
        ? matcher(value).matches()
        : operator[1] === '~'
          ? matchesPattern(wanted, value)
          : value === wanted || difference === 0;
      return fits === (operator[0] === '=');
    };
  };
  const term = (depth: number): Test => {
    if (depth > LIMITS.nesting) fail();
    if (take('!', 'not')) {
      const inner = term(depth + 1);
      return (object) => !inner(object);
    }
    if (take('(')) {
      const inner = either(depth + 1);
      return take(')') ? inner : fail();
    }
    const name = (tokens[at++] ?? fail()).replace(/^@/, '');
    if (!COMPARISON.test(tokens[at] ?? '')) return comparison(name, '==', '1');
    at += 2;
    return comparison(name, tokens[at - 2], tokens[at - 1] ?? fail());
  };
  const both = (depth: number): Test => {
    const terms = [term(depth)];
    while (take('&&', 'and')) terms.push(term(depth));
    return (object) => terms.every((each) => each(object));
  };
  const either = (depth: number): Test => {
    const terms = [both(depth)];
    while (take('||', 'or')) terms.push(both(depth));
    return (object) => terms.some((each) => each(object));
  };
  const test = either(0);
  return at < tokens.length ? fail() : test;
}
