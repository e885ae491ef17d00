import { type Builder, type Net, ONE, type Spec, specs, type Values, type Word, ZERO } from 'rnsgate';

type Gate = (a: Net, b: Net) => Net;

/** The gates of Table 7.1. */
export interface MajorityGates {
  M(a: Net, b: Net, c: Net): Net;
  not(a: Net): Net;
  readonly AND: Gate;
  readonly OR: Gate;
  readonly XOR: Gate;
}

/** A majority gate with a fixed input stays a majority gate, so that the netlist is the thesis's gate for gate. */
export function majorityGates(c: Builder): MajorityGates {
  const M = (x: Net, y: Net, z: Net): Net => c.unfolded(() => c.majority(x, y, z));
  const not = (a: Net): Net => c.not(a);
  const AND: Gate = (a, b) => M(a, b, ZERO);
  const OR: Gate = (a, b) => M(a, b, ONE);
  return { M, not, AND, OR, XOR: (a, b) => OR(AND(not(a), b), AND(a, not(b))) };
}

/** The spec of a cell whose ports are single bits. */
export function cellSpec(
  summary: string,
  inputs: string,
  outputs: string,
  reference: (bits: Values) => Values,
): Spec {
  return {
    summary,
    operands: inputs.split(' ').map((name) => specs.binary(name, 2n)),
    outputs: outputs.split(' ').map((name) => specs.port(name, 2n)),
    reference,
  };
}

export function bitsOf(ports: Readonly<Record<string, Word>>): Record<string, Net> {
  return Object.fromEntries(Object.entries(ports).map(([name, [bit]]) => [name, bit]));
}
