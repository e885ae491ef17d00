import type { Budget } from '../budget.ts';
import { Activity } from './activity.ts';

/** Literals, of which one must hold: twice a variable, plus 1 if negated. The first two are watched. */
type Clause = number[];

export type Outcome = 'possible' | 'impossible' | 'unknown';

const [NO, YES, OPEN] = [0, 1, 2];
const CONFLICTS_TO_RESTART = 100;
const FIRST_CLEAN_UP = 2000;

/**
 * A small solver that learns clauses from conflicts, after Eén and Sörensson's MiniSat. A proof asks thousands of
 * easy questions, too many for an outside program, and has to count the work that they take.
 */
export class Solver {
  /** By literal. */
  private readonly values: number[] = [];
  private readonly watches: Clause[][] = [];
  /** By variable. */
  private readonly levels: number[] = [];
  private readonly reasons: (Clause | undefined)[] = [];
  private readonly phases: number[] = [];
  private readonly seen: boolean[] = [];
  private readonly activity = new Activity();
  private readonly trail: number[] = [];
  /** Where in the trail each decision stands. */
  private readonly decisions: number[] = [];
  private propagated = 0;
  private learnt: { clause: Clause; spread: number }[] = [];
  private mostLearnt = FIRST_CLEAN_UP;
  private contradicted = false;

  constructor(private readonly budget: Budget) {}

  /** The positive literal of a new variable. */
  addVariable(): number {
    const variable = this.levels.push(0) - 1;
    this.values.push(OPEN, OPEN);
    this.watches.push([], []);
    this.reasons.push(undefined);
    this.phases.push(1);
    this.seen.push(false);
    this.activity.offer(variable);
    return 2 * variable;
  }

  addClause(literals: readonly number[]): void {
    this.backtrack(0);
    const clause: Clause = [];
    for (const literal of literals) {
      if (this.values[literal] === YES || clause.includes(literal ^ 1)) return;
      if (this.values[literal] === OPEN && !clause.includes(literal)) clause.push(literal);
    }
    if (clause.length === 0) this.contradicted = true;
    else if (clause.length === 1) this.assign(clause[0], undefined);
    else this.watch(clause);
  }

  /** After `possible`, and until the next clause or question. */
  holds(literal: number): boolean {
    return this.values[literal] === YES;
  }

  solve(assumptions: readonly number[], mostConflicts: number): Outcome {
    this.backtrack(0);
    for (let conflicts = 0; !this.contradicted; ) {
      const conflict = this.propagate();
      if (conflict) {
        if (this.decisions.length === 0) this.contradicted = true;
        else this.learn(conflict);
        if (++conflicts > mostConflicts) return 'unknown';
        if (conflicts % CONFLICTS_TO_RESTART === 0) this.restart();
        continue;
      }
      const next = assumptions[this.decisions.length] ?? this.decide();
      if (next === undefined) return 'possible';
      if (this.values[next] === NO) break;
      this.decisions.push(this.trail.length);
      if (this.values[next] === OPEN) this.assign(next, undefined);
    }
    return 'impossible';
  }

  private decide(): number | undefined {
    for (let variable = this.activity.take(); variable !== undefined; variable = this.activity.take())
      if (this.values[2 * variable] === OPEN) return 2 * variable + this.phases[variable];
    return undefined;
  }

  private assign(literal: number, reason: Clause | undefined): void {
    this.values[literal] = YES;
    this.values[literal ^ 1] = NO;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private watch(clause: Clause): void {
    this.watches[clause[0]].push(clause);
    this.watches[clause[1]].push(clause);
  }

  private backtrack(level: number): void {
    if (this.decisions.length <= level) return;
    this.propagated = this.decisions[level];
    while (this.trail.length > this.propagated) {
      const literal = this.trail.pop() as number;
      this.values[literal] = OPEN;
      this.values[literal ^ 1] = OPEN;
      this.phases[literal >> 1] = literal & 1;
      this.activity.offer(literal >> 1);
    }
    this.decisions.length = level;
  }

  /** Assigns what the clauses force. Returns one that has become false. */
  private propagate(): Clause | undefined {
    const { values, watches, trail } = this;
    let conflict: Clause | undefined;
    let work = 0;
    while (!conflict && this.propagated < trail.length) {
      const failed = trail[this.propagated++] ^ 1;
      const watchers = watches[failed];
      let kept = 0;
      work += 4 + watchers.length;
      for (let i = 0; i < watchers.length; i++) {
        const clause = watchers[i];
        if (clause[0] === failed) {
          clause[0] = clause[1];
          clause[1] = failed;
        }
        if (!conflict && values[clause[0]] !== YES) {
          let other = 2;
          while (other < clause.length && values[clause[other]] === NO) other++;
          if (other < clause.length) {
            clause[1] = clause[other];
            clause[other] = failed;
            watches[clause[1]].push(clause);
            continue;
          }
          if (values[clause[0]] === NO) conflict = clause;
          else this.assign(clause[0], clause);
        }
        watchers[kept++] = clause;
      }
      while (watchers.length > kept) watchers.pop();
    }
    this.budget.spend(work);
    return conflict;
  }

  /** Resolves a conflict back to one literal of the last level. A resolvent follows from the clauses. */
  private learn(conflict: Clause): void {
    const { seen, levels, reasons, trail } = this;
    const earlier: number[] = [];
    let [reason, open, at, pivot] = [conflict, 0, trail.length, -1];
    do {
      for (const literal of reason) {
        const variable = literal >> 1;
        if (literal === pivot || seen[variable] || levels[variable] === 0) continue;
        seen[variable] = true;
        this.activity.bump(variable);
        if (levels[variable] === this.decisions.length) open++;
        else earlier.push(literal);
      }
      do pivot = trail[--at];
      while (!seen[pivot >> 1]);
      seen[pivot >> 1] = false;
      reason = reasons[pivot >> 1] as Clause;
    } while (--open > 0);
    this.budget.spend(50 + trail.length - at + 4 * earlier.length);

    const isImplied = (literal: number): boolean =>
      reasons[literal >> 1]?.every((other) => seen[other >> 1] || levels[other >> 1] === 0) ?? false;
    const needed = earlier.filter((literal) => !isImplied(literal));
    for (const literal of earlier) seen[literal >> 1] = false;
    needed.sort((a, b) => levels[b >> 1] - levels[a >> 1]);
    const clause = [pivot ^ 1, ...needed];
    this.backtrack(needed.length > 0 ? levels[needed[0] >> 1] : 0);
    if (needed.length > 0) this.watch(clause);
    if (needed.length > 2)
      this.learnt.push({ clause, spread: new Set(needed.map((literal) => levels[literal >> 1])).size });
    this.assign(clause[0], clause);
    this.activity.decay();
  }

  /** Now and then forgets the half of the learnt clauses that span the most levels. */
  private restart(): void {
    this.backtrack(0);
    if (this.learnt.length < this.mostLearnt) return;
    this.mostLearnt += FIRST_CLEAN_UP / 8;
    this.learnt.sort((a, b) => a.spread - b.spread);
    const forgotten = new Set(this.learnt.splice(this.learnt.length >> 1).map(({ clause }) => clause));
    for (const [literal, watchers] of this.watches.entries())
      this.watches[literal] = watchers.filter((clause) => !forgotten.has(clause));
    this.budget.spend(10 * this.watches.length);
  }
}
