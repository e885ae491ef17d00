/** What a command has to say, apart from the format that it is said in. */
export type Document = readonly Part[];

export type Part =
  | { readonly kind: 'heading'; readonly text: string; readonly level?: number }
  | { readonly kind: 'paragraph'; readonly text: string; readonly leads?: boolean }
  | { readonly kind: 'facts'; readonly facts: readonly Fact[] }
  | { readonly kind: 'bullets'; readonly items: readonly Content[] }
  | { readonly kind: 'code'; readonly lines: readonly string[] }
  | { readonly kind: 'details'; readonly title: string; readonly parts: Document; readonly open: boolean }
  | { readonly kind: 'data'; table(): Table }
  | Picture
  | Table;

/** A label with one or more lines. */
export type Fact = readonly [label: string, ...lines: string[]];

/** Plain text, with what the richer formats may add to it. */
export interface Cell {
  readonly text: string;
  /** The number behind the text, unrounded, for CSV and for sorting. */
  readonly value?: number;
  /** The best of its column: bold where a format has that. */
  readonly best?: boolean;
  /** A verdict that the reader must not miss. */
  readonly alarm?: boolean;
  /** A relative link. */
  readonly href?: string;
  /** The same in LaTeX maths. It is not escaped, so it must never hold a user's text. */
  readonly maths?: string;
  /** The BibTeX key to cite after it. */
  readonly cite?: string;
}

export type Content = string | Cell;

export interface Table {
  readonly kind: 'table';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Content[])[];
  readonly caption?: string;
}

export interface Column {
  readonly title: string;
  readonly numeric: boolean;
  /** Where a table that is too wide for a terminal is best cut in two. */
  readonly startsPanel?: boolean;
}

/** A chart or a drawing. It is made only for a format that shows it. */
export interface Picture {
  readonly kind: 'picture';
  /** A file name without its ending. */
  readonly name: string;
  readonly caption: string;
  /** Where it has been saved, for Markdown to show it. */
  readonly href?: string;
  /** Text and lines are in `currentColor`, so that it reads on light and on dark. Undefined if there is nothing to show. */
  svg(): Promise<string | undefined>;
}

export const cellOf = (content: Content): Cell => (typeof content === 'string' ? { text: content } : content);

export const heading = (text: string): Part => ({ kind: 'heading', text });
export const subheading = (text: string, level = 2): Part => ({ kind: 'heading', text, level });
export const paragraph = (text: string): Part => ({ kind: 'paragraph', text });

/** The answer that a document opens with. */
export const lead = (text: string): Part => ({ kind: 'paragraph', text, leads: true });

export const bullets = (items: readonly Content[]): Part => ({ kind: 'bullets', items });
export const link = (text: string, href: string): Cell => ({ text, href });

/** Lines to be copied as they are, such as commands. */
export const code = (...lines: string[]): Part => ({ kind: 'code', lines });

/** Parts that only HTML has room for, folded under their title if they have one. */
export const details = (title: string, parts: Document, open = false): Part => ({
  kind: 'details',
  title,
  parts,
  open,
});

/** The one table that CSV gives in place of the document. */
export const data = (make: () => Table): Part => ({ kind: 'data', table: make });

export function picture(name: string, caption: string, svg: Picture['svg']): Picture {
  return { kind: 'picture', name, caption, svg };
}

/** Leaves out the facts that are undefined. */
export function facts(...list: (Fact | undefined)[]): Part {
  return { kind: 'facts', facts: list.filter((fact) => fact !== undefined) };
}

/** A table of `items`, from a function for each titled column: `text` columns first, then `numbers`. */
export function table<T>(
  items: readonly T[],
  text: Readonly<Record<string, (item: T) => Content>>,
  numbers: Readonly<Record<string, (item: T) => Content>> = {},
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

/** Every picture of a document, those in its details too. */
export function picturesOf(document: Document): Picture[] {
  return document.flatMap((part) =>
    part.kind === 'details' ? picturesOf(part.parts) : part.kind === 'picture' ? [part] : [],
  );
}

/** A document whose pictures are saved in `folder`, as seen from the page, so that Markdown can show them. */
export function withLinks(document: Document, folder: string): Document {
  return document.map((part) =>
    part.kind === 'picture' ? { ...part, href: `${folder || '.'}/${part.name}.svg` } : part,
  );
}
