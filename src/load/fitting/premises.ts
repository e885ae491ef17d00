import { assuming } from '../../spec/assumptions/assume.ts';
import { samplerOf } from '../../spec/assumptions/sampler.ts';
import { parseAssumptions, scopeOfValues } from '../../spec/expression/parse.ts';
import type { Domain } from '../../spec/spec.ts';
import { inputScope, restated } from '../../spec/statement.ts';
import type { Warn } from '../../support/errors.ts';
import type { Design } from '../design.ts';
import type { HoldOptions } from './hold.ts';

/** What a verdict rests on, beside the design itself. */
export interface Premises {
  /** For a file: its spec, as text that `--spec` takes. */
  readonly spec?: string;
  /** If that was guessed: what the design appears to be, in words. */
  readonly guessed?: string;
  /** What `--assume` said. */
  readonly assume?: readonly string[];
  /** If a trial paired any port: the whole pairing, as text that `--ports` takes. */
  readonly ports?: string;
  /** The cycles after reset in which the design takes no operation, and is given none. */
  readonly warmUp?: number;
  /** The outputs of which the spec says nothing. */
  readonly unchecked?: readonly string[];
}

/** A line for the commands that give no verdict, if something was guessed or tried. */
export function guessworkIn({ spec, guessed, ports }: Premises = {}): string | undefined {
  const parts = [
    guessed && `it appears to be ${guessed}: --spec '${spec}'`,
    ports && `paired by trial: --ports ${ports}`,
  ];
  return parts.filter(Boolean).join('; ') || undefined;
}

export function warnIfUneven(domain: Domain, warn?: Warn): void {
  if (samplerOf(domain)?.isUniform === false)
    warn?.(
      'so few inputs meet the assumptions that random ones are not uniform: short values come more often.',
    );
}

/** A circuit, or a file with no spec, with only the inputs that meet some assumptions. */
export function withAssumptions(design: Design, { assume = [], warn }: HoldOptions): Design {
  if (assume.length === 0) return design;
  const { domain, spec, parameters = {}, netlist } = design;
  const numbers = Object.entries(parameters).flatMap(([name, value]) =>
    typeof value === 'bigint' || Number.isInteger(value) ? [[name, BigInt(value as bigint)] as const] : [],
  );
  const inputs = [...inputScope(domain)].map(
    ([name, meaning]) =>
      [name, { ...meaning, range: netlist.inputs.find((port) => port.name === name)?.range }] as const,
  );
  const scope = new Map([...scopeOfValues([...(netlist.hdl?.parameters ?? []), ...numbers]), ...inputs]);
  const narrowed = assuming(
    domain,
    assume.flatMap((text) => parseAssumptions(text, scope)),
    assume,
  );
  warnIfUneven(narrowed, warn);
  const held = spec && restated(spec, narrowed);
  return { ...design, spec: held, domain: held ?? { ...domain, ...narrowed }, premises: { assume } };
}
