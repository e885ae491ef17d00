const DECAY = 0.95;
const LARGEST = 1e100;

/** The variables that are still to be decided, in a heap: those of the latest conflicts first. */
export class Activity {
  private readonly scores: number[] = [];
  private readonly heap: number[] = [];
  /** For each variable its place in the heap, or -1. */
  private readonly places: number[] = [];
  private step = 1;

  /** Puts a variable back, or in for the first time. */
  offer(variable: number): void {
    if (variable === this.scores.length) this.scores.push(0);
    else if (this.places[variable] >= 0) return;
    this.rise(variable, this.heap.length);
  }

  take(): number | undefined {
    const { heap, scores, places } = this;
    const [first, last] = [heap[0], heap.pop()];
    if (last === undefined) return undefined;
    places[first] = -1;
    if (heap.length === 0) return first;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= scores[last]) break;
      heap[at] = heap[child];
      places[heap[at]] = at;
      at = child;
    }
    heap[at] = last;
    places[last] = at;
    return first;
  }

  bump(variable: number): void {
    this.scores[variable] += this.step;
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  decay(): void {
    this.step /= DECAY;
    if (this.step < LARGEST) return;
    this.step /= LARGEST;
    for (let variable = 0; variable < this.scores.length; variable++) this.scores[variable] /= LARGEST;
  }

  private rise(variable: number, from: number): void {
    const { heap, scores, places } = this;
    let at = from;
    for (; at > 0 && scores[heap[(at - 1) >> 1]] < scores[variable]; at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
      places[heap[at]] = at;
    }
    heap[at] = variable;
    places[variable] = at;
  }
}
