import { type Net, ONE, ZERO } from '../../../netlist/words.ts';

/** The part of a `Builder` that a carry network is made with. */
export interface Gatework {
  not(a: Net): Net;
  and(a: Net, b: Net): Net;
  or(a: Net, b: Net): Net;
  xor(a: Net, b: Net): Net;
  mux(select: Net, ifOne: Net, ifZero: Net): Net;
  arrival(net: Net): number;
  block<T>(name: string, build: () => T): T;
}

/** Counts unit gates far faster than a netlist is built. A net is twice a gate's index, plus 1 if inverted. */
export class Sketch implements Gatework {
  private readonly arrivals = [0];
  private readonly areas = [0];
  private readonly operands = [ZERO, ZERO];

  input(arrival: number): Net {
    return this.gate(ZERO, ZERO, 0, arrival);
  }

  not(a: Net): Net {
    return a ^ 1;
  }

  and(a: Net, b: Net): Net {
    if (a === ZERO || b === ZERO || a === (b ^ 1)) return ZERO;
    return a === ONE || a === b ? b : b === ONE ? a : this.gate(a, b, 1, 1);
  }

  or(a: Net, b: Net): Net {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: Net, b: Net): Net {
    return a <= ONE || b <= ONE || a >> 1 === b >> 1 ? a ^ b : this.gate(a, b, 2, 2);
  }

  mux(select: Net, ifOne: Net, ifZero: Net): Net {
    return ifOne === ifZero ? ifOne : this.or(this.and(select, ifOne), this.and(select ^ 1, ifZero));
  }

  arrival(net: Net): number {
    return this.arrivals[net >> 1];
  }

  block<T>(_: string, build: () => T): T {
    return build();
  }

  /** The area of the gates that reach `outputs`. */
  areaOf(outputs: readonly Net[]): number {
    const live = new Uint8Array(this.areas.length);
    for (const net of outputs) live[net >> 1] = 1;
    let area = 0;
    for (let gate = live.length - 1; gate > 0; gate--) {
      if (!live[gate]) continue;
      area += this.areas[gate];
      live[this.operands[2 * gate] >> 1] = 1;
      live[this.operands[2 * gate + 1] >> 1] = 1;
    }
    return area;
  }

  private gate(a: Net, b: Net, area: number, delay: number): Net {
    this.operands.push(a, b);
    this.arrivals.push(Math.max(this.arrival(a), this.arrival(b)) + delay);
    return 2 * (this.areas.push(area) - 1);
  }
}
