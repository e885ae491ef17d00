/** One CSV field. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvField(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) && !/^-?[\d.]+(e[+-]?\d+)?$/.test(text) ? `'${text}` : text;
  return /[",\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvRow = (fields: readonly string[]): string => `${fields.map(csvField).join(',')}\n`;
