import { INV } from '../../netlist/cells.ts';
import { separateClocks } from '../../netlist/clocks.ts';
import type { Draft, FinishOptions } from '../../netlist/draft.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { sum } from '../../support/lists.ts';
import { groupBuses } from './buses.ts';
import { UniqueNames } from './names.ts';

/** The netlist of a file, with its buses grouped. `clock` is that of the flip-flops which name none. */
export function finishReading(draft: Draft, clock?: Net, onSpare?: FinishOptions['onSpare']): Netlist {
  const bits = sum([...draft.inputs, ...draft.outputs].map(({ nets }) => nets.length));
  checkLimit(bits, LIMITS.portBits, 'bits of ports', { file: draft.file });
  draft.inputs = groupBuses(draft.inputs);
  draft.outputs = groupBuses(draft.outputs);
  if (clock !== undefined) {
    const names = new UniqueNames([...draft.inputs, ...draft.outputs].map(({ name }) => name));
    draft.clocks.push({ name: names.claim('clk'), nets: [clock] });
  }
  return separateClocks(draft.finish({ onSpare }));
}

/** A function that gives the complement of a net, with one inverter for each net. */
export function inverters(draft: Draft): (net: Net, line?: number) => Net {
  const inverses = new Map<Net, Net>();
  return (net, line) => {
    let inverse = isConstant(net) ? net ^ 1 : inverses.get(net);
    if (inverse === undefined) {
      inverse = draft.addNet();
      inverses.set(net, inverse);
      draft.addCell(INV, [net, inverse], { line });
    }
    return inverse;
  };
}
