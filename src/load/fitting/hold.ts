import { findPort } from '../../formats/vectors/port-values.ts';
import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import { pipelineDepth } from '../../netlist/pipeline/depth.ts';
import { parseInteger } from '../../rns/notation.ts';
import { assuming } from '../../spec/assumptions/assume.ts';
import { inputPorts, type Spec } from '../../spec/spec.ts';
import { inputScope, restated } from '../../spec/statement.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { formatDesignText, formatPairs, take } from '../design-text.ts';
import { type PortMap, pairedWith, tiesIn, withOutputs } from '../port-map.ts';
import { withValues } from '../variables.ts';
import { protocolOf } from './handshake.ts';
import { expressionSpec, overOperands, ownScope, parseAll, tieIn, variablesOf } from './own-ports.ts';
import { type Premises, warnIfUneven } from './premises.ts';
import type { SpecRequest } from './request.ts';
import { type Found, interfaceOf, pairByTrial } from './trial.ts';

/** A netlist whose ports are those of its spec, and how it came to be so. */
export interface Held {
  readonly netlist: Netlist;
  readonly spec: Spec;
  readonly premises: Premises;
  readonly fitting: Fitting;
}

/** What it takes to hold a file to its spec again, or to another. */
export interface Fitting {
  /** As it was read. */
  readonly netlist: Netlist;
  readonly request: SpecRequest;
  readonly pairs: PortMap;
  /** Those pairs that hold an input at a value. */
  readonly ties: ReadonlyMap<string, string>;
  /** For each port of the spec, the file's bits as `--ports` names them. */
  readonly sources: ReadonlyMap<string, string>;
  /** If the user gave one. */
  readonly latency?: number;
}

export interface HoldOptions {
  readonly assume?: readonly string[];
  readonly warn?: Warn;
}

const MOST_LATENCY = 4096;

/** Holds a file to a named spec or an expression. What `map` leaves open is found by trial. */
export function holdTo(
  read: Netlist,
  request: SpecRequest,
  map: PortMap,
  { assume = [], warn }: HoldOptions,
): Held {
  const sizes = new Map(request.sizes);
  const latencyGiven = latencyIn(take(sizes, 'latency'), read);
  const widest = read.inputs.reduce((most, { nets }) => Math.max(most, nets.length), 1);
  const named = request.source?.make(sizes, widest, variablesOf(read));
  if (!named && map === 'order')
    throw new InputError('an expression names the ports itself. Drop --ports order.');

  // An input that is assumed to have one value is held at it, unless the spec needs that input.
  const isSpare = (name: string): boolean =>
    !named || (read.inputs.length > inputPorts(named).length && !findPort(inputPorts(named), name));
  const all = parseAll(assume, ownScope(read, named && inputScope(named)));
  const assumedTies = all.flatMap((tree) => tieIn(tree, read)).filter(([name]) => isSpare(name));
  const given = map === 'order' ? map : new Map([...assumedTies, ...map]);
  const stated =
    named ?? expressionSpec(request.head, read, tiesIn(read, given === 'order' ? new Map() : given), all);

  const found: Found =
    given === 'order' ? { pairs: new Map<string, string>() } : pairByTrial(read, stated, given, latencyGiven);
  const plain = found.start
    ? {
        ...stated,
        latency: found.latency,
        ...protocolOf(found.start, latencyGiven ?? found.latency ?? 0, found.pause),
      }
    : stated;
  const pairs = given === 'order' ? given : new Map([...given, ...found.pairs]);
  const { netlist, unchecked, sources, ties, ...driving } = pairedWith(read, interfaceOf(plain), pairs, warn);
  // An output that is wider than the spec's must have zeros on top.
  const outputs = plain.outputs.flatMap(({ name }) => {
    const port = netlist.outputs.find((each) => each.name === name);
    return port ? [{ name, width: port.nets.length }] : [];
  });
  const latency =
    latencyGiven ?? latencyOf(withOutputs(netlist, outputs), plain, found.announced ?? found.latency);
  if (latencyGiven === undefined && found.latency !== undefined && latency !== found.latency)
    warn?.(
      located(
        `its result takes ${found.latency} cycles, but its valid output rises after ${latency}, so it is checked then.`,
        { file: read.file },
      ),
    );
  const narrowed =
    named && all.length > 0 ? assuming(named, overOperands(all, read, named, driving), assume) : {};
  const premises = {
    spec: named
      ? formatDesignText({ source: request.head, parameters: request.sizes })
      : request.head + (latencyGiven === undefined ? '' : `, latency=${latencyGiven}`),
    assume: assume.length > 0 ? assume : undefined,
    ports: found.pairs.size > 0 && pairs !== 'order' ? formatPairs(pairs) : undefined,
    warmUp: found.warmUp,
    unchecked: unchecked.length > 0 ? unchecked : undefined,
  };
  const fitting = { netlist: read, request, pairs, ties, sources, latency: latencyGiven };
  const spec = restated(plain, { ...narrowed, outputs, latency, warmUp: found.warmUp });
  warnIfUneven(spec, warn);
  return { netlist, spec, premises, fitting };
}

export function latencyIn(text: string | undefined, read: Netlist): number | undefined {
  if (text === undefined) return undefined;
  const latency = Number(
    parseInteger(withValues(new Map([['latency', text]]), [], variablesOf(read)).get('latency') ?? ''),
  );
  if (!(latency >= 0 && latency <= MOST_LATENCY))
    throw new InputError(`latency=${text} is out of range. Use 0 to ${MOST_LATENCY}.`);
  if (latency > 0 && storageCells(read).length === 0)
    throw new InputError(
      `it has no register, so its result cannot come after latency=${text}. Leave that out.`,
      { file: read.file },
    );
  return latency;
}

function latencyOf(netlist: Netlist, spec: Spec, seen?: number): number | undefined {
  if (spec.trace || spec.memory || (spec.interval ?? 1) > 1) return spec.latency;
  // Without a clock there are no cycles, though there may be latches.
  if (storageCells(netlist).length === 0 || netlist.clocks.length === 0) return undefined;
  const latency = seen ?? pipelineDepth(netlist) ?? spec.latency;
  if (latency !== undefined) return latency;
  throw new InputError(
    'its outputs do not follow its inputs by a fixed number of cycles, so the cycle of the result is not known. Add latency=N to the spec.',
    { file: netlist.file },
  );
}
