import type { Table } from '../../library/lookup-table.ts';
import type { Group } from './syntax.ts';
import type { Scales } from './units.ts';

/** What the cells of one `library` group share. */
export interface Context {
  readonly library: Group;
  readonly scales: Scales;
  /** By kind and name, as in `lu_table_template delay_7x7`. */
  readonly templates: ReadonlyMap<string, Group>;
  /** The axes read so far, by their unit and text. Equal ones are one array. */
  readonly axes: Map<string, Float64Array>;
}

/** The axis of a `Table` that each variable lies on. A table is read at the first index of any other variable. */
const AXES = new Map<string, readonly ['x' | 'y' | 'other', keyof Scales]>([
  ['input_net_transition', ['x', 'slew']],
  ['input_transition_time', ['x', 'slew']],
  ['related_pin_transition', ['x', 'slew']],
  ['constrained_pin_transition', ['y', 'slew']],
  ['total_output_net_capacitance', ['y', 'capacitance']],
  ['related_out_total_output_net_capacitance', ['other', 'capacitance']],
  ['equal_or_opposite_output_net_capacitance', ['other', 'capacitance']],
]);

const NO_AXIS: Float64Array = new Float64Array(1);

/** The table of a kind in a `timing` or `internal_power` group, if there is one. */
export function readTable(
  parent: Group,
  kind: string,
  quantity: keyof Scales,
  context: Context,
  derating: number,
): Table | undefined {
  const table = parent.groups(kind).at(-1);
  if (!table) return undefined;
  const { scales, templates } = context;
  const listed = table.attribute('values') ?? table.refuse(`this ${kind} has no values. Add them.`);
  const values = table.numbers(listed);
  const kinds = quantity === 'energy' ? ['power_lut_template', 'lu_table_template'] : ['lu_table_template'];
  const template = kinds.map((each) => templates.get(`${each} ${table.name}`)).find(Boolean);
  if (!template && values.length > 1) table.refuse(`the library has no template "${table.name}". Define it.`);

  const axes = {
    x: { points: NO_AXIS, stride: 0 },
    y: { points: NO_AXIS, stride: 0 },
    other: { points: NO_AXIS, stride: 0 },
  };
  let size = 1;
  for (let n = 3; n > 0 && template && values.length > 1; n--) {
    const variable = template.keyword(`variable_${n}`);
    if (variable === undefined) continue;
    const [axis, unit] =
      AXES.get(variable) ??
      table.refuse(`this ${kind} depends on ${variable}. Use a library with tables of slew and load.`);
    const index =
      table.attribute(`index_${n}`) ??
      template.attribute(`index_${n}`) ??
      table.refuse(`this ${kind} has no index_${n}, nor has its template. Add one.`);
    const key = `${unit} ${index.values}`;
    const points =
      context.axes.get(key) ?? Float64Array.from(table.numbers(index), (point) => point * scales[unit]);
    context.axes.set(key, points);
    if (points.some((point, i) => i > 0 && point < points[i - 1]))
      table.refuse(`index_${n} does not rise. Put its points in order.`, index.at);
    axes[axis] = { points, stride: size };
    size *= points.length;
  }
  if (values.length !== size || size === 0)
    table.refuse(
      `this ${kind} has ${values.length} values where its indices need ${size}. Make them agree.`,
      listed.at,
    );

  const { x, y } = axes;
  const grid = new Float64Array(x.points.length * y.points.length);
  for (let i = 0, at = 0; i < x.points.length; i++) {
    for (let j = 0; j < y.points.length; j++)
      grid[at++] = values[i * x.stride + j * y.stride] * scales[quantity] * derating;
  }
  return { x: x.points, y: y.points, values: grid };
}
