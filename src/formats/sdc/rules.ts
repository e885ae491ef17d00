import type { Exception } from '../../analysis/timing/constraints.ts';
import type { Edge } from '../../library/cell-model.ts';
import type { DesignObject } from './objects.ts';

/** A `-from`, `-through` or `-to` as the file wrote it. */
export interface Mention {
  readonly role: 'from' | 'through' | 'to';
  readonly edge?: Edge;
  readonly objects: readonly DesignObject[];
}

export interface Rule extends Omit<Exception, 'from' | 'through' | 'to'> {
  /** In the order of the path. */
  readonly mentions: readonly Mention[];
}

const keyOf = ({ kind, name }: DesignObject): string => `${kind} ${name}`;
const shapeOf = ({ mentions, corner }: Pick<Rule, 'mentions' | 'corner'>): string =>
  `${corner} ${mentions.map(({ role, edge }) => role + edge)}`;

/** The exceptions of a file. One that names the very objects of an earlier one takes its place for those. */
export class Rules {
  readonly all = new Set<Rule>();
  /** By shape, and by each object of the first mention. */
  private readonly index = new Map<string, Rule[]>();

  /** With `resets`, it replaces exceptions of every kind. */
  add(rule: Rule, resets: boolean): void {
    const isLike = (old: Rule): boolean =>
      old.kind === rule.kind && (rule.isImplied || !old.isImplied || rule.kind !== 'cycles');
    if (resets || rule.kind !== 'false') this.remove(rule, (old) => resets || isLike(old));
    this.keep(rule);
  }

  private keysOf(rule: Rule): string[] {
    return rule.mentions[0]?.objects.map((object) => `${shapeOf(rule)} ${keyOf(object)}`) ?? [shapeOf(rule)];
  }

  private keep(rule: Rule): void {
    this.all.add(rule);
    for (const key of this.keysOf(rule))
      this.index.set(key, [...(this.index.get(key) ?? []).filter((old) => this.all.has(old)), rule]);
  }

  /** What is left of an earlier exception is, for each mention, what lies outside the later one there and inside it before. */
  private remove(later: Rule, isReplaced: (old: Rule) => boolean): void {
    const named = later.mentions.map(({ objects }) => new Set(objects.map(keyOf)));
    for (const old of new Set(this.keysOf(later).flatMap((key) => this.index.get(key) ?? []))) {
      if (!this.all.has(old) || !isReplaced(old)) continue;
      const [outside, inside] = [false, true].map((wanted) =>
        old.mentions.map((mention, i) => ({
          ...mention,
          objects: mention.objects.filter((object) => named[i].has(keyOf(object)) === wanted),
        })),
      );
      if (inside.some(({ objects }) => objects.length === 0)) continue;
      this.all.delete(old);
      for (const [i, rest] of outside.entries()) {
        const mentions = [...inside.slice(0, i), rest, ...old.mentions.slice(i + 1)];
        if (rest.objects.length > 0) this.keep({ ...old, mentions });
      }
    }
  }
}
