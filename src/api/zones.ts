import { zonesDocument } from '../report/sections/zones.ts';
import { runZones, type ZoneRun } from '../study/simulate/zones.ts';
import type { Answer, Host } from './host.ts';
import { openDesign } from './open.ts';
import type { SettingsOf } from './options/kinds.ts';
import type { zoneOptions } from './options/simulate.ts';

export async function simulateInZones(
  text: string,
  settings: SettingsOf<typeof zoneOptions>,
  host: Host,
): Promise<Answer<ZoneRun>> {
  const { design } = await openDesign(text, { ...settings, library: ['qca'] }, host);
  const record = runZones(design, settings);
  return { record, document: () => zonesDocument(record), failed: record.status === 'failed' };
}
