/** Text with no line break or control character, for a comment or a message. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');

/** A message as one line, but for a last two that quote some text and put a caret under it. */
export function messageText(message: string): string {
  const quotation = /\n {2}\P{Cc}*\n +\^$/u.exec(message);
  return oneLine(message.slice(0, quotation?.index)) + (quotation?.[0] ?? '');
}
