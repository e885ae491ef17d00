import { loadConstraints } from '../load/constraints.ts';
import { loadRival } from '../load/rival.ts';
import { vectorsInFile } from '../load/vectors.ts';
import { reportDocument } from '../report/sections/report.ts';
import { isWrong } from '../study/compare/ranking.ts';
import { measure, type Report, SECTIONS, type Section } from '../study/measure/measure.ts';
import { InputError } from '../support/errors.ts';
import { checkOutput, writePieces } from '../support/output.ts';
import { type Answer, type Host, runningOf } from './host.ts';
import { openDesign, sourcesOf } from './open.ts';
import { loadingOf } from './options/design.ts';
import { atMostOne, type SettingsOf } from './options/kinds.ts';
import { checkProofOptions, type reportOptions } from './options/measure.ts';

export type Sections = Section | 'all';

export type MeasureSettings = SettingsOf<typeof reportOptions> & {
  /** How many levels of blocks the document shows. */
  readonly depth?: number;
};

/** A whole report, or one of its sections in depth. */
export async function measureDesign(
  text: string,
  section: Sections,
  settings: MeasureSettings,
  host: Host,
): Promise<Answer<Report>> {
  const sections = section === 'all' ? SECTIONS : [section];
  const verifies = sections.includes('verification');
  checkSettings(text, settings, verifies);
  const { warn } = host;
  const { against, vectors, activity, scope, writeSaif } = settings;

  const { design, library } = await openDesign(text, settings, host, verifies);
  const sdc = await loadConstraints(settings.sdc, warn, settings);
  const loading = { ...loadingOf(settings), cells: library.cells, warn };
  const rival = against === undefined ? undefined : await loadRival(against, design, loading);

  const record = await measure(design, library, {
    ...settings,
    ...runningOf(settings, host),
    sections,
    remarks: true,
    sdc,
    against: rival,
    random: verifies ? settings.random : undefined,
    operations: verifies ? undefined : settings.random,
    vectors: vectors === undefined ? undefined : vectorsInFile(design, vectors, { warn }),
    activity: activity === undefined ? undefined : { file: activity, scope },
    writeSaif:
      writeSaif === undefined
        ? undefined
        : (lines) => host.writeTo(writeSaif, (output) => writePieces(output, lines, '\n')),
    warn,
  });
  const document = () => reportDocument(record, settings.depth, design.netlist);
  return { record, document, failed: isWrong(record) };
}

/** Where nothing is verified, `random` counts the operations to simulate, and so rivals other stimulus. */
function checkSettings(text: string, settings: MeasureSettings, verifies: boolean): void {
  atMostOne(settings, 'random', verifies ? 'exhaustive' : 'vectors');
  checkProofOptions(settings);
  atMostOne(settings, 'activity', 'vectors');
  atMostOne(settings, 'activity', 'writeSaif');
  if (!verifies) atMostOne(settings, 'activity', 'random');
  if (settings.scope !== undefined && settings.activity === undefined)
    throw new InputError('--scope names a place in an activity file. Give --activity too.');
  checkOutput(settings.writeSaif, sourcesOf([text], settings));
}
