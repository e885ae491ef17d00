import { type Netlist, storageCells } from '../netlist/netlist.ts';
import { times } from '../support/lists.ts';
import type { Activity } from './activity.ts';
import { CompiledSimulator } from './compiled/compiled.ts';
import type { Delays } from './delays.ts';
import type { DelayMode } from './events/event-driven.ts';
import { WORD_LANES } from './kernel/memory.ts';
import { BLOCK_LANES } from './kernel/routines.ts';
import { copyRows, type Rows, readVector, spreadValue } from './kernel/transpose.ts';
import { drawsInBlocks, inCycles, type Protocol, randomSource } from './stimulus/random-blocks.ts';
import { type Schedule, scheduleOf } from './timed/schedule.ts';
import { counterFor, WaveCounter } from './timed/wave-counter.ts';
import { WaveTally } from './timed/wave-tally.ts';
import { type WordEngine, wordEngine } from './timed/word-engine.ts';

export interface RandomActivity {
  readonly netlist: Netlist;
  readonly delays: Delays;
  readonly mode?: DelayMode;
  readonly protocol: Protocol;
  readonly seed: number;
}

export interface Effort {
  readonly operations: number;
  /** The operations between two reports. */
  readonly batch: number;
}

/** Timed simulation of a numbered series of random operations. */
export interface Walk {
  /** How many operations go at once. A piece of the series begins at a multiple of it. */
  readonly runs: number;
  /** Where a thread can take the series up without the timed simulation of all that comes before. */
  readonly resumes: 'anywhere' | 'at batches' | 'nowhere';
  /** The activity of the operations from..to-1. */
  count(from: number, to: number): Activity;
}

/** Where a clocked netlist gets several runs from reset, each counts this many operations or more. */
const SHORTEST_RUN = 1000;
/** The operations that a long measurement leaves out, so that the registers forget the reset. */
const WARMING = 10_000;
const LONG_MEASUREMENT = 20_000;

export function walkOf(given: RandomActivity, effort: Effort): Walk {
  const { operations } = effort;
  const { netlist, delays, mode = 'inertial' } = given;
  const lanes = WORD_LANES * Math.floor(operations / SHORTEST_RUN / WORD_LANES);
  const pays = lanes > 0 && storageCells(netlist).length > 0 && drawsInBlocks(given.protocol);
  const schedule = pays ? scheduleOf(netlist, delays) : undefined;
  const engine = schedule && wordEngine(schedule, mode, lanes);
  return engine ? sideBySide(given, schedule, engine) : inTurn(given, effort);
}

/** One run from reset, in which each operation follows the one before it in the random stream. */
function inTurn(
  { netlist, delays, mode, protocol, seed }: RandomActivity,
  { operations, batch }: Effort,
): Walk {
  const counter = counterFor(netlist, delays, mode, batch * protocol.cycles.length);
  const { ports, draw } = randomSource(protocol, seed);
  const clocked = storageCells(netlist).length > 0;
  const isLong = operations >= LONG_MEASUREMENT;
  const uncounted = clocked && isLong ? WARMING : 1;
  const isOneVector = protocol.cycles.length === 1 && Object.keys(protocol.cycles[0]).length === 0;
  let [drawn, reached] = [-1, Infinity];
  const simulate = (from: number, to: number): void => {
    for (let block = Math.floor(from / BLOCK_LANES); block * BLOCK_LANES < to; block++) {
      const first = Math.max(0, from - block * BLOCK_LANES);
      const end = Math.min(BLOCK_LANES, to - block * BLOCK_LANES);
      if (block !== drawn) draw(block, BLOCK_LANES);
      drawn = block;
      if (isOneVector && counter instanceof WaveCounter) counter.addLanes(ports, first, end);
      else
        counter.add(
          times(end - first, (i) => readVector(ports, first + i)).flatMap((held) => inCycles(protocol, held)),
        );
    }
  };
  return {
    runs: 1,
    resumes: !clocked ? 'anywhere' : isLong && counter instanceof WaveCounter ? 'at batches' : 'nowhere',
    count(from, to) {
      const first = from + uncounted;
      // Without registers, the operation before is all that matters.
      if (first < reached || (first > reached && !clocked)) {
        counter.reset();
        reached = clocked ? 0 : from;
      }
      if (counter instanceof WaveCounter) counter.skip(() => simulate(reached, first));
      else simulate(reached, first);
      counter.forget();
      reached = to + uncounted;
      simulate(first, reached);
      return counter.take();
    },
  };
}

/**
 * Each lane is a run from reset, so no cycle waits for the state that its neighbour leaves. Step t of the runs takes
 * block t of the random stream. The steps that do not count are simulated without delays, which is far quicker.
 */
function sideBySide(
  { netlist, protocol, seed }: RandomActivity,
  schedule: Schedule,
  engine: WordEngine,
): Walk {
  const runs = engine.lanes;
  const tally = new WaveTally(schedule, engine);
  const simulator = new CompiledSimulator(netlist, runs);
  const { table, inputs } = simulator;
  const { ports, draw } = randomSource(protocol, seed);
  const cycles = protocol.cycles.map((controls) => Object.entries(controls));
  const cycle = table.passes(simulator.stored.width);
  cycle.expected = WARMING;
  let step = 0;
  const takeStep = (inEachCycle?: () => void): void => {
    draw(step++, runs);
    for (const [name, drawn] of ports) copyRows(inputs.get(name) as Rows, drawn);
    for (const controls of cycles) {
      for (const [name, value] of controls) spreadValue(inputs.get(name) as Rows, value);
      inEachCycle?.();
      cycle.run(runs / 8);
    }
  };
  const showSources = (): void => {
    copyRows(engine.before, engine.after);
    copyRows(engine.after, table.inputs);
  };
  return {
    runs,
    resumes: 'anywhere',
    count(from, to) {
      const first = WARMING + from / runs;
      if (step > first) {
        simulator.reset();
        step = 0;
      }
      while (step < first) takeStep(step === first - 1 ? showSources : undefined);
      for (let done = from; done < to; done += runs) {
        takeStep(() => {
          showSources();
          tally.run(Math.min(runs, to - done));
        });
      }
      return tally.take();
    },
  };
}
