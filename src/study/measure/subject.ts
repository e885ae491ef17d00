import type { Library, MappedNetlist } from '../../library/library.ts';
import type { Design } from '../../load/design.ts';

/** What is being measured: a design as mapped onto a library. */
export interface Subject {
  readonly design: Design;
  readonly library: Library;
  readonly netlist: MappedNetlist;
  /** Whether it has cells that can be timed but not simulated. */
  readonly isTimedOnly: boolean;
}
