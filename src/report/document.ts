/** What a command has to say, apart from the format that it is said in. */
export type Document = readonly Part[];

export type Part =
  | { readonly kind: 'heading'; readonly text: string }
  | { readonly kind: 'paragraph'; readonly text: string }
  | { readonly kind: 'facts'; readonly facts: readonly Fact[] }
  | Table;

/** A label with one or more lines. */
export type Fact = readonly [label: string, ...lines: string[]];

export interface Table {
  readonly kind: 'table';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly string[])[];
}

export interface Column {
  readonly title: string;
  readonly numeric: boolean;
}

export const heading = (text: string): Part => ({ kind: 'heading', text });
export const paragraph = (text: string): Part => ({ kind: 'paragraph', text });

/** Leaves out the facts that are undefined. */
export function facts(...list: (Fact | undefined)[]): Part {
  return { kind: 'facts', facts: list.filter((fact) => fact !== undefined) };
}

/** A table of `items`, from a function for each titled column: `text` columns first, then `numbers`. */
export function table<T>(
  items: readonly T[],
  text: Readonly<Record<string, (item: T) => string>>,
  numbers: Readonly<Record<string, (item: T) => string>> = {},
): Table {
  const cells = [...Object.values(text), ...Object.values(numbers)];
  return {
    kind: 'table',
    columns: [
      ...Object.keys(text).map((title) => ({ title, numeric: false })),
      ...Object.keys(numbers).map((title) => ({ title, numeric: true })),
    ],
    rows: items.map((item) => cells.map((cell) => cell(item))),
  };
}
