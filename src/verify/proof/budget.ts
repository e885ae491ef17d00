/** Thrown where a proof cannot go on. It says nothing about the circuit. */
export class Stopped extends Error {}

/** The clock is read once in so much work. */
const BETWEEN_READINGS = 50_000;

/**
 * Work, in steps of some 20 ns, so that a proof ends at the same place on every machine.
 * Only a deadline, which the user has to ask for, lets the clock in.
 */
export class Budget {
  spent = 0;
  private nextReading = 0;

  constructor(
    private most: number,
    private readonly deadline = Infinity,
  ) {}

  /** Lets a step that may be left out take only so much, and gives undefined if that was too little. */
  within<T>(work: number, step: () => T): T | undefined {
    const { most } = this;
    this.most = Math.min(most, this.spent + work);
    try {
      return step();
    } catch (error) {
      if (error instanceof Stopped && this.spent > this.most && this.spent <= most) return undefined;
      throw error;
    } finally {
      this.most = most;
    }
  }

  spend(work: number): void {
    this.spent += work;
    if (this.spent < this.nextReading) return;
    if (this.spent > this.most) throw new Stopped('its budget ran out');
    if (Date.now() > this.deadline) throw new Stopped('time ran out');
    this.nextReading = this.spent + BETWEEN_READINGS;
  }
}
