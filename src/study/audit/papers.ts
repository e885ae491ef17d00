import { catalogue } from '../../../circuits/index.ts';
import type { Audit } from '../../circuit/audit.ts';
import type { Circuit, Citation } from '../../circuit/circuit.ts';
import { InputError } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';

export const circuitsOf = ({ key }: Citation): Circuit[] =>
  catalogue.filter(({ paper }) => paper?.key === key);

/** The papers whose circuits the catalogue holds, by key. */
export function listPapers(): Citation[] {
  const byKey = new Map(
    catalogue.flatMap(({ paper }) => (paper && !paper.algorithmOnly ? [[paper.key, paper] as const] : [])),
  );
  return [...byKey.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** The paper with this key or this circuit, or the only one whose key starts so. */
export function findPaper(typed: string): Citation {
  const wanted = typed.toLowerCase();
  const papers = listPapers();
  const named = papers.find(
    (paper) => paper.key === wanted || circuitsOf(paper).some(({ id }) => id === wanted),
  );
  const matches = named ? [named] : papers.filter(({ key }) => key.startsWith(wanted));
  if (matches.length === 1) return matches[0];
  const keys = (matches.length > 0 ? matches : papers).map(({ key }) => key);
  throw new InputError(
    matches.length > 0
      ? `${typed} fits several papers. Name one of ${keys.join(', ')}.`
      : `there is no paper ${typed}. Name one of ${keys.join(', ')}.${didYouMean(typed, keys)}`,
  );
}

/** The bundler makes a chunk of each file that fits this path, so no index lists them and none loads early. */
export async function loadAudit({ key }: Citation): Promise<Audit> {
  return (await import(`../../../circuits/${key}/audit.ts`)).default;
}
