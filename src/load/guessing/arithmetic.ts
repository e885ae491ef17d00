import type { Port } from '../../netlist/netlist.ts';
import { bitLength, exactLog2, mod, pow2 } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';
import { type Bench, type Finding, isExact, isNear, likeliest } from './bench.ts';
import { type Form, formsOf } from './forms.ts';
import { divisorsOf, type Sample, samplesOf } from './moduli.ts';
import { type Hypothesis, shownModulus, variantsOf } from './variants.ts';

/** So many hypotheses of each signedness get a trial. */
const MOST_TRIED = 3;

/** What one output is as a sum, a difference or a product of the inputs that it depends on, modulo something or not. */
export function findArithmetic(bench: Bench, inputs: readonly Port[], output: Port): Finding | undefined {
  const findings: Finding[] = [];
  const isNarrow = [...inputs, output].some(({ nets }) => nets.length < 3);
  for (const signedInputs of isNarrow ? [false] : [false, true]) {
    const samples = samplesOf(bench, inputs, output, signedInputs);
    for (const signedOutput of isNarrow ? [false] : [signedInputs, !signedInputs]) {
      const frame = { inputs, output, signedInputs, signedOutput };
      for (const { hypothesis, isClean } of hypothesesFor(bench, frame, samples)) {
        // What nearly fits one modulus is a faulty design for it, whatever smaller one it may fit.
        const { modulus } = hypothesis;
        if (
          modulus &&
          findings.some(({ moduli: [m] = [], fit }) => m >= 2n * modulus && fit.closeness >= 0.6)
        )
          continue;
        const finding = likeliest(tried(bench, hypothesis));
        if (finding && isExact(finding.fit)) return finding;
        // A congruence that holds without fail is enough: the design may reduce only partly, or only small inputs.
        if (finding && (isNear(finding.fit) || isClean)) findings.push(finding);
      }
    }
  }
  return likeliest(findings);
}

function* tried(bench: Bench, hypothesis: Hypothesis): Generator<Finding> {
  for (const variant of variantsOf(bench, hypothesis))
    yield { ...variant, fit: bench.fitOfClaim(variant.claim) };
}

type Frame = Pick<Hypothesis, 'inputs' | 'output' | 'signedInputs' | 'signedOutput'>;

interface Ranked {
  readonly hypothesis: Hypothesis;
  readonly evidence: number;
  readonly isClean: boolean;
}

function hypothesesFor(bench: Bench, frame: Frame, samples: readonly Sample[]): Ranked[] {
  const { inputs, output } = frame;
  const width = output.nets.length;
  const read = (value: bigint): bigint => (frame.signedOutput ? BigInt.asIntN(width, value) : value);
  const results = samples.map((sample) => read(sample.output));
  const [[atOne]] = bench.probe(inputs, [inputs.map(() => 1n)], [output]);
  const [plain, modular]: Ranked[][] = [[], []];
  const consider = (form: Form, factor: bigint): void => {
    const differences = samples.map((sample, i) => results[i] - factor * form.value(sample.inputs));
    const isIdentity = inputs.length === 1 && factor === 1n && !form.isDiminished;
    const equal = differences.filter((rest) => rest === 0n).length;
    if (!form.isDiminished && equal > (isIdentity ? 0.99 : 0.3) * samples.length)
      plain.push({ hypothesis: { ...frame, form, factor }, evidence: equal, isClean: false });
    const divisors = divisorsOf(differences, width).filter(({ modulus }) => {
      if (form.isDiminished) return exactLog2(modulus - 1n) !== undefined && modulus > 2n;
      if (factor !== 1n && mod(factor, modulus) <= 1n) return false;
      // The low bits of any sum are congruent to it, so an even modulus must also bound the results.
      const beyond = results.filter(
        (y, i) => differences[i] % modulus === 0n && (y >= 2n * modulus || y < -modulus),
      );
      return modulus % 2n === 1n || beyond.length < 0.05 * samples.length;
    });
    for (const { modulus, evidence, isClean } of divisors.slice(0, 2)) {
      // A sum whose top bits are stuck is no narrower sum.
      const isCut =
        inputs.length > 1 &&
        exactLog2(modulus) !== undefined &&
        inputs.every(({ nets }) => nets.length >= bitLength(modulus));
      const hypothesis = { ...frame, form, factor, modulus: isCut ? pow2(width) : modulus };
      modular.push({ hypothesis, evidence, isClean: isClean && evidence >= 48 && !isCut && modulus > 2n });
    }
  };
  for (const form of formsOf(inputs.length)) {
    consider(form, 1n);
    // A product's factor shows in its result for ones.
    if (form.takesFactor && ![0n, 1n].includes(read(atOne))) consider(form, read(atOne));
  }
  const [exact, best] = [plain, modular].map((all) => all.sort((a, b) => b.evidence - a.evidence));
  return [...exact.slice(0, 1), ...best.slice(0, MOST_TRIED)];
}

/** An output that is the quotient which goes with another's remainder, as a carry or Barrett's quotient is. */
export function findQuotient(bench: Bench, output: Port, others: readonly Finding[]): Finding | undefined {
  const findings = others.flatMap(({ residue, claim, inputs }) => {
    if (!residue || !claim) return [];
    const quotient = `${bench.text(output)} = ${residue.value} / ${shownModulus(residue.modulus)}`;
    return times(2, (cut) => {
      const own = { holds: cut ? `${quotient} mod 2^${output.nets.length}` : quotient, where: claim.where };
      return { kind: 'its quotient', outputs: [output], inputs, claim: own, fit: bench.fitOfClaim(own) };
    });
  });
  return findings.find(({ fit }) => isExact(fit)) ?? findings.findLast(({ fit }) => isNear(fit));
}

/** An output that is a sum, a difference, a product or a remainder modulo another input. */
export function findModulusOnPort(bench: Bench, inputs: readonly Port[], output: Port): Finding | undefined {
  if (inputs.length < 2 || inputs.length > 3 || inputs.some(({ nets }) => nets.length < 2)) return undefined;
  const findings = inputs.flatMap((port) => {
    const [m, operands] = [
      bench.text(port),
      inputs.filter((each) => each !== port).map((each) => bench.text(each)),
    ];
    return formsOf(operands.length)
      .filter(({ isDiminished }) => !isDiminished)
      .map((form) => {
        const where = operands.length === 1 ? [`${m} > 0`] : operands.map((name) => `${name} < ${m}`);
        const claim = { holds: `${bench.text(output)} = ${form.text(operands)} mod ${m}`, where };
        return {
          kind: `${form.kind} modulo its input ${m}`,
          outputs: [output],
          inputs,
          claim,
          fit: bench.fitOfClaim(claim),
        };
      });
  });
  return likeliest(findings.filter(({ fit }) => isNear(fit)));
}
