import { spawn } from 'node:child_process';
import { coneOf, FALSE, type Literal, type Logic, Op } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';

export type Answer =
  | { readonly outcome: 'impossible' | 'out of time' | 'no solver' }
  | { readonly outcome: 'possible'; readonly inputs: readonly boolean[] };

/** Whether some input makes the first output 1. Asks the `cadical` on the PATH, or else the optional z3-solver. */
export async function satisfy(logic: Logic, seconds: number): Promise<Answer> {
  if (logic.outputs[0] === FALSE) return { outcome: 'impossible' };
  const clauses = clausesOf(logic);
  return (await askCadical(logic, clauses, seconds)) ?? askZ3(logic, clauses, seconds);
}

/** Tseitin's encoding. The variable of a node is its index plus one. */
function clausesOf(logic: Logic): number[][] {
  const signed = (literal: Literal): number => (literal & 1 ? -1 : 1) * ((literal >> 1) + 1);
  const clauses = [[-1], [signed(logic.outputs[0])]];
  const used = coneOf(logic);
  for (let node = logic.inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    const [y, a, b, c] = [2 * node, ...logic.nodes.subarray(4 * node + 1, 4 * node + 4)].map(signed);
    const op = logic.nodes[4 * node];
    if (op === Op.and) clauses.push([-y, a], [-y, b], [y, -a, -b]);
    else if (op === Op.xor) clauses.push([-y, a, b], [-y, -a, -b], [y, -a, b], [y, a, -b]);
    else clauses.push([-y, -a, b], [-y, a, c], [y, -a, -b], [y, a, -c], [-y, b, c], [y, -b, -c]);
  }
  return clauses;
}

const possible = ({ inputCount }: Logic, trueVariables: Iterable<string>): Answer => {
  const ones = new Set(trueVariables);
  return { outcome: 'possible', inputs: times(inputCount, (i) => ones.has(String(i + 2))) };
};

/** Undefined if there is no such program. */
function askCadical(
  logic: Logic,
  clauses: readonly number[][],
  seconds: number,
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    // Its own limit ends it even if this process is killed.
    const solver = spawn('cadical', ['-q', '-t', String(Math.ceil(seconds))], {
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    const timer = setTimeout(() => solver.kill(), 1000 * seconds);
    const finish = (answer?: Answer): void => {
      clearTimeout(timer);
      resolve(answer);
    };
    let printed = '';
    solver.stdout.on('data', (text) => {
      printed += text;
    });
    solver.on('error', () => finish());
    solver.on('close', () => {
      if (/^s UNSATISFIABLE/m.test(printed)) finish({ outcome: 'impossible' });
      else
        finish(
          /^s SATISFIABLE/m.test(printed)
            ? possible(logic, printed.split(/\s+/))
            : { outcome: 'out of time' },
        );
    });
    // A solver that is stopped early leaves its input unread.
    solver.stdin.on('error', () => {});
    solver.stdin.end(
      `p cnf ${logic.nodes.length >> 2} ${clauses.length}\n${clauses.map((clause) => `${clause.join(' ')} 0\n`).join('')}`,
    );
  });
}

async function askZ3(logic: Logic, clauses: readonly number[][], seconds: number): Promise<Answer> {
  const z3 = await import('z3-solver').catch(() => undefined);
  if (!z3) return { outcome: 'no solver' };
  const { Z3, em } = await z3.init();
  try {
    const context = Z3.mk_context(Z3.mk_config());
    const solver = Z3.mk_solver_for_logic(context, Z3.mk_string_symbol(context, 'QF_FD'));
    Z3.solver_inc_ref(context, solver);
    const settings = Z3.mk_params(context);
    Z3.params_inc_ref(context, settings);
    Z3.params_set_uint(context, settings, Z3.mk_string_symbol(context, 'timeout'), Math.ceil(1000 * seconds));
    Z3.solver_set_params(context, solver, settings);
    const truth = Z3.mk_bool_sort(context);
    const variables = times((logic.nodes.length >> 2) + 1, (i) =>
      Z3.mk_const(context, Z3.mk_string_symbol(context, `v${i}`), truth),
    );
    for (const clause of clauses) {
      const literals = clause.map((each) =>
        each < 0 ? Z3.mk_not(context, variables[-each]) : variables[each],
      );
      Z3.solver_assert(context, solver, Z3.mk_or(context, literals));
    }
    const result: number = await Z3.solver_check(context, solver);
    if (result <= 0) return { outcome: result < 0 ? 'impossible' : 'out of time' };
    const model = Z3.model_to_string(context, Z3.solver_get_model(context, solver));
    return possible(logic, model.match(/(?<=^v)\d+(?= -> true)/gm) ?? []);
  } finally {
    em.PThread.terminateAllThreads();
  }
}
