import type { Netlist } from '../../netlist/netlist.ts';
import type { Expression } from '../../spec/expression/tree.ts';
import { InputError } from '../../support/errors.ts';
import { formatPairs, take } from '../design-text.ts';
import { type Held, type HoldOptions, holdTo, latencyIn } from '../fitting/hold.ts';
import { ownScope, parseAll, tieIn } from '../fitting/own-ports.ts';
import { type SpecRequest, specRequest } from '../fitting/request.ts';
import { type PortMap, tiesIn } from '../port-map.ts';
import { type Guess, guessSpec } from './guess.ts';

/** Holds a file to what it appears to compute, exactly as if the user had given that spec and those pairs. */
export async function holdToGuess(
  read: Netlist,
  request: SpecRequest,
  map: PortMap,
  options: HoldOptions,
): Promise<Held> {
  const sizes = new Map(request.sizes);
  const latency = latencyIn(take(sizes, 'latency'), read);
  if (sizes.size > 0 || map === 'order')
    throw new InputError(
      '--spec auto takes only latency=, and in --ports only inputs to hold, as in mode=1. Remove the rest.',
    );
  const assumed = overOwnPorts(read, options.assume ?? []);
  const given = new Map([...assumed.flatMap((tree) => tieIn(tree, read)), ...map]);
  const guess = guessSpec(read, { tied: tiesIn(read, given), assumed, latency });
  const place = { file: read.file };
  if (!guess)
    throw new InputError(
      "it is no converter, reducer, adder, subtractor, multiplier or comparator that --spec auto knows. Say what it must compute, as in --spec 'y = (a + b) mod 7'.",
      place,
    );
  if (guess.unexplained.length > 0)
    throw new InputError(
      `it appears to be ${guess.kind}, but nothing fits its output ${guess.unexplained.join(', ')}. Say what that must be, or leave it out with --spec '${guess.spec}'.`,
      place,
    );
  return holdToSpecOf(guess, read, given, { ...options, latency });
}

/** Assumptions that use the names of a spec can only be read once there is one. */
function overOwnPorts(read: Netlist, texts: readonly string[]): Expression[] {
  return texts.flatMap((text) => {
    try {
      return parseAll([text], ownScope(read));
    } catch (error) {
      if (error instanceof InputError && error.message.startsWith('there is no port')) return [];
      throw error;
    }
  });
}

export async function holdToSpecOf(
  guess: Guess,
  read: Netlist,
  given: ReadonlyMap<string, string>,
  options: HoldOptions & { readonly latency?: number },
): Promise<Held> {
  const request = await specRequest(guess.spec, async () => undefined);
  if (options.latency !== undefined) request.sizes.set('latency', String(options.latency));
  const pairs = new Map([...guess.pairs, ...given]);
  const { spec, premises, ...held } = holdTo(read, request, pairs, options);
  const isRenamed = [...guess.pairs].some(([name, source]) => name !== source);
  const ports = isRenamed ? formatPairs(pairs) : undefined;
  return {
    ...held,
    spec: { ...spec, moduli: spec.moduli ?? guess.moduli },
    premises: { ...premises, spec: guess.spec, guessed: guess.kind, ports: premises.ports ?? ports },
  };
}
