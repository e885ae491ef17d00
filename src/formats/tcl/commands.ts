import { CONTROL } from './control.ts';
import { FILES } from './files.ts';
import { type Host, Interpreter } from './interpreter.ts';
import { LISTS } from './lists.ts';
import { STRINGS } from './strings.ts';

/** An interpreter with the part of Tcl that constraint files use. docs/constraints.md lists it. */
export const tclFor = (host: Host): Interpreter =>
  new Interpreter(new Map(Object.entries({ ...CONTROL, ...LISTS, ...STRINGS, ...FILES })), host);
