import { join } from 'node:path';
import { comparisonDocument } from '../../src/report/comparison/comparison.ts';
import { render } from '../../src/report/writers/render.ts';
import { assembleComparison } from '../../src/study/compare/compare.ts';
import { jobsOf, runJob } from '../../src/study/compare/job.ts';
import { planComparison } from '../../src/study/compare/plan.ts';
import { folderWith } from './cli.ts';

export const QUICK = { random: 50, operations: 20 };

/** A comparison, made in this process. */
export async function compared(texts, options = {}) {
  const plan = await planComparison(texts, { conditions: QUICK, ...options });
  const outcomes = [];
  for (const job of jobsOf(plan)) outcomes.push(await runJob(job));
  return assembleComparison(plan, outcomes);
}

export const shown = (record, format, style) =>
  render({ record, document: () => comparisonDocument(record, style) }, format);

/** Names that some format would take for markup or a formula. */
export const AWKWARD_NAMES = ['<script>', '=1+1', 'a_b%&'];

/** A netlist whose module, instance and ports all have such a name. */
export const awkwardVerilog = (name) => `
module inner(a, b, y); input a, b; output y; xor (y, a, b); endmodule
module \\${name} (\\${name}i , b, \\${name} );
  input \\${name}i , b; output \\${name} ; wire w;
  inner \\${name}u (.a(\\${name}i ), .b(b), .y(w));
  nand (\\${name} , w, b);
endmodule`;

/** A folder with such a netlist for each name, in a file of that name. */
export function awkwardFiles() {
  const cwd = folderWith(
    Object.fromEntries(AWKWARD_NAMES.map((name) => [`${name}.v`, awkwardVerilog(name)])),
  );
  return { cwd, files: AWKWARD_NAMES.map((name) => join(cwd, `${name}.v`)) };
}
