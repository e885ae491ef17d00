import { tidy } from '../../support/numbers.ts';
import type { Group } from './syntax.ts';

/** What a library's numbers are multiplied by, to give ns, pF, V, pJ and mW. */
export interface Scales {
  readonly time: number;
  readonly slew: number;
  readonly capacitance: number;
  readonly voltage: number;
  readonly energy: number;
  readonly power: number;
}

const PREFIXES: Record<string, number> = {
  '': 1,
  k: 1e3,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
  n: 1e-9,
  p: 1e-12,
  f: 1e-15,
};

/** A quantity such as `100ps` or `fF`, in any letter case, as a multiple of the unit `symbol`. */
export function parseUnit(text: string, symbol: string): number | undefined {
  const [, count, prefix, unit] =
    /^([\d.]*(?:e[-+]?\d+)?)([kmuµnpf]?)([a-z]+)$/.exec(text.replace(/\s/g, '').toLowerCase()) ?? [];
  const size = unit === symbol ? Number(count || 1) * PREFIXES[prefix] : 0;
  return size > 0 && Number.isFinite(size) ? size : undefined;
}

/** The share of a full swing that one unit of a library's slews stands for. */
function slewSpan(library: Group): number {
  const percent = (end: string, usual: number): number =>
    library.number(`slew_${end}_threshold_pct_rise`) ?? usual;
  const span =
    (percent('upper', 80) - percent('lower', 20)) / (library.number('slew_derate_from_library') ?? 1);
  if (span > 0 && Number.isFinite(span)) return span;
  return library.refuse('the slew thresholds or slew_derate_from_library leave no swing. Correct them.');
}

/** Slews keep the thresholds and the derating of `first`, the first file of the library. */
export function scalesOf(library: Group, first: Group): Scales {
  const unit = (name: string, symbol: string, target: number, example: string): number => {
    const attribute = library.attribute(name);
    const text = attribute?.values.join('') ?? example;
    const size =
      parseUnit(text, symbol) ??
      library.refuse(`${name} is "${text}". Give a unit such as ${example}.`, attribute?.at);
    return tidy(size / target);
  };
  const time = unit('time_unit', 's', 1e-9, '1ns');
  const capacitance = unit('capacitive_load_unit', 'f', 1e-12, '1pF');
  const voltage = unit('voltage_unit', 'v', 1, '1V');
  return {
    time,
    slew: time * (slewSpan(first) / slewSpan(library)),
    capacitance,
    voltage,
    energy: capacitance * voltage ** 2,
    power: unit('leakage_power_unit', 'w', 1e-3, '1nW'),
  };
}
