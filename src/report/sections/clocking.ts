import type { Report } from '../../study/measure/measure.ts';
import type { Fact } from '../document.ts';
import { plural, quantity } from '../figures.ts';

/** The cycles and times of a clocked design. */
export function clockingFact({ clocking, timing, power, task }: Report): Fact | undefined {
  if (!clocking) return undefined;
  const { latency, interval, period, latencyTime } = clocking;
  const time = (value: number): string => quantity(value, timing?.unit ?? '');
  const lines = [
    `a result after ${plural(latency, 'cycle')}, an operation every ${plural(interval, 'cycle')}`,
  ];
  if (period !== undefined && latencyTime !== undefined)
    lines.push(`clock period ${time(period)}; latency ${time(latencyTime)}`);
  if (task) {
    const costs = [task.time && time(task.time), task.energy && quantity(task.energy, power?.unit ?? '')];
    lines.push(
      `a ${task.name} takes ${[plural(task.operations, 'operation'), ...costs.filter(Boolean)].join(', ')}`,
    );
  }
  return ['Clocking', ...lines];
}
