import type { ZoneRun } from '../../study/simulate/zones.ts';
import { type Document, facts, heading } from '../document.ts';
import { assignments, count, figure, plural } from '../figures.ts';

function counterexampleLines({ counterexample }: ZoneRun): string[] {
  if (!counterexample) return [];
  const { cycle, inputs, expected, actual } = counterexample;
  const shown = Object.entries(actual).map(([name, value]) => `${name}=${value ?? 'unpolarised'}`);
  return [
    `first for the vector of cycle ${cycle}: ${assignments(inputs)}`,
    `expected ${assignments(expected)}`,
    `but got  ${shown.join(', ')}`,
  ];
}

export function zonesDocument(run: ZoneRun): Document {
  const { majorityGates, inverters, delayElements, latencyZones, latencyCycles } = run.technology;
  const vectors = `${plural(run.vectors, 'random vector')}, a new one in every cycle`;
  return [
    heading(`${run.design} in qca, ${run.balanced ? 'balanced' : 'unbalanced'}`),
    facts(
      [
        'Elements',
        [
          plural(majorityGates, 'majority gate'),
          plural(inverters, 'inverter'),
          plural(delayElements, 'delay element'),
        ].join(', '),
      ],
      ['Latency', `${plural(latencyZones, 'zone')}, or ${figure(latencyCycles)} of the clock's cycles`],
      [
        'Simulation',
        run.counterexample ? `FAILED on ${count(run.failures)} of ${vectors}` : `no failure in ${vectors}`,
        ...counterexampleLines(run),
      ],
    ),
  ];
}
