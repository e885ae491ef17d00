/** Where in a user's file something stands. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** Prefixes a message with `file:line`, as far as they are known. */
export function located(message: string, { file, line }: Place = {}): string {
  if (file === undefined) return message;
  return `${file}${line === undefined ? '' : `:${line}`}: ${message}`;
}

/** Bad usage or input. The message gives the cause and the mend; the command line exits 2 on it. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(message: string, place: Place = {}) {
    super(located(message, place));
  }
}

/** Receives what the user should know but that does not stop the work. */
export type Warn = (message: string) => void;

/** Told, during long work, how much of it is done. */
export type Progress = (task: string, done: number, total: number) => void;
