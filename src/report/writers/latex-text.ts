import { oneLine } from '../../support/text.ts';

const COMMANDS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '`': '\\textasciigrave{}',
  '"': "''",
  // After \\ or a rule, a bare bracket or star would be read as an argument.
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
  '–': '--',
  '—': '---',
  '’': "'",
  '…': '\\dots{}',
  '×': '$\\times$',
  '±': '$\\pm$',
  '·': '$\\cdot$',
  '−': '$-$',
  '≤': '$\\le$',
  '≥': '$\\ge$',
  '≈': '$\\approx$',
  '→': '$\\to$',
  '⌈': '$\\lceil$',
  '⌉': '$\\rceil$',
  '²': '$^2$',
  '³': '$^3$',
  '₂': '$_2$',
  µ: '$\\mu$',
  μ: '$\\mu$',
  τ: '$\\tau$',
  λ: '$\\lambda$',
  Δ: '$\\Delta$',
  ß: '\\ss{}',
  ø: '\\o{}',
  ł: '\\l{}',
  Ł: '\\L{}',
};

/** The accent command for each combining mark. */
const ACCENTS = new Map(
  Object.entries({
    '`': 0,
    "'": 1,
    '^': 2,
    '~': 3,
    '=': 4,
    u: 6,
    '.': 7,
    '"': 8,
    r: 10,
    H: 11,
    v: 12,
    c: 39,
  }).map(([command, offset]) => [String.fromCharCode(0x300 + offset), command]),
);

function spelled(character: string): string {
  if (character in COMMANDS) return COMMANDS[character];
  if ('#$%&_{}'.includes(character)) return `\\${character}`;
  const [letter, mark, ...rest] = character.normalize('NFD');
  if (/[a-z]/i.test(letter) && ACCENTS.has(mark) && rest.length === 0)
    return `{\\${ACCENTS.get(mark)}{${letter}}}`;
  return `{[}U+${(character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')}{]}`;
}

/** Any text as ASCII that plain pdfLaTeX sets as that text. A character that it has no glyph for reads `[U+4E2D]`. */
export function latexText(text: string): string {
  return oneLine(text)
    .normalize('NFC')
    .replace(/-(?=-)|[^ -~]|[\\^~<>|`"[\]*#$%&_{}]/gu, (character, at, whole) => {
      if (character === '-') return '-{}';
      return character === '"' && /^[ (]?$/.test(whole[at - 1] ?? '') ? '``' : spelled(character);
    });
}
