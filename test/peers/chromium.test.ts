import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { folderWith, output } from '../support/cli.ts';
import { AWKWARD_NAMES, awkwardFiles } from '../support/comparison.ts';
import { peer } from './peer.ts';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: peer('which', ['chromium']).trim(), args: QUIET });
}, 120_000);
afterAll(() => browser?.close());

/** Opens a file. `noise` gathers console messages, errors, dialogs, and requests for anything else. */
async function open(file) {
  const page = await browser.newPage();
  const url = pathToFileURL(file).href;
  const noise = [];
  page.on('console', (message) => noise.push(message.text()));
  page.on('pageerror', (error) => noise.push(error.message));
  page.on('dialog', (dialog) => noise.push(dialog.message()));
  page.on('request', (request) => request.url() === url || noise.push(request.url()));
  await page.goto(url);
  return { page, noise };
}

/** The texts of a page's pictures that stick out of their picture, or lie on another. */
const misplacedTexts = () =>
  [...document.querySelectorAll('svg')].flatMap((svg) => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')].filter(
      (text) => text.textContent.trim() && text.getAttribute('opacity') !== '0',
    );
    const boxes = texts.map((text) => text.getBoundingClientRect());
    const meet = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
    const isOut = (box) =>
      box.left < frame.left - 1 ||
      box.right > frame.right + 1 ||
      box.top < frame.top - 1 ||
      box.bottom > frame.bottom + 1;
    return texts
      .filter((_, i) => isOut(boxes[i]) || boxes.slice(0, i).some((other) => meet(boxes[i], other)))
      .map((text) => text.textContent);
  });

test('the HTML report works offline, sorts, saves its charts, and suits dark screens and phones', async () => {
  const cwd = folderWith();
  output('compare reverse/piestrak reverse/majd reverse/crt --range-bits 12,32 --random 100 -o page.html', {
    cwd,
  });
  const { page, noise } = await open(join(cwd, 'page.html'));

  const table = page.locator('table').nth(1);
  const column = (await table.locator('th').allTextContents()).indexOf('energy') + 1;
  const energies = async () =>
    (await table.locator(`td:nth-child(${column})`).allTextContents()).map((text) =>
      Number(text.replaceAll(',', '')),
    );
  const unsorted = await energies();
  const ascending = unsorted.toSorted((a, b) => a - b);
  expect(unsorted).not.toEqual(ascending);
  await table.getByRole('button', { name: /^energy(?!\/)/ }).click();
  expect(await energies()).toEqual(ascending);
  await table.getByRole('button', { name: /^energy(?!\/)/ }).press('Enter');
  expect(await energies()).toEqual(ascending.toReversed());

  // Two fronts, three curves, and four pictures of each of six designs.
  expect(await page.locator('figure svg').count()).toBe(2 + 3 + 4 * 6);
  await page.evaluate(() => {
    for (const details of document.querySelectorAll('details')) details.open = true;
  });
  expect(await page.evaluate(misplacedTexts)).toEqual([]);

  const inks = () =>
    page.evaluate(() => [
      getComputedStyle(document.body).backgroundColor,
      getComputedStyle(document.querySelector('svg text')).fill,
    ]);
  expect(await inks()).toEqual(['rgb(255, 255, 255)', 'rgb(31, 35, 40)']);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await inks()).toEqual(['rgb(17, 22, 29)', 'rgb(230, 237, 243)']);
  await page.emulateMedia({ media: 'print' });
  expect(await inks()).toEqual(['rgb(255, 255, 255)', 'rgb(31, 35, 40)']);
  await page.emulateMedia({ media: 'screen' });
  await page.setViewportSize({ width: 375, height: 700 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Save as SVG').first().click(),
  ]);
  expect(download.suggestedFilename()).toBe('area-delay-unit-gate-12.svg');
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/^<svg [^>]*xmlns=.*piestrak/s);
  expect(noise).toEqual([]);
});

test('a browser shows awkward names as text', async () => {
  const { cwd } = awkwardFiles();
  output(['compare', ...AWKWARD_NAMES.map((name) => `${name}.v`), '-o', 'page.html'], { cwd });
  const { page, noise } = await open(join(cwd, 'page.html'));
  expect(await page.locator('td:first-child').allTextContents()).toEqual(
    AWKWARD_NAMES.map((name) => `${name}.v`),
  );
  expect(await page.locator('svg text').allTextContents()).toEqual(expect.arrayContaining(AWKWARD_NAMES));
  expect(await page.locator('script').count()).toBe(1);
  expect(noise).toEqual([]);
});

test.each([
  'reverse/akama:n=3',
  'reverse/majd:n=4 --block cpa1 --view gates -l cmos130',
  'adder/eac:n=16,adder=kogge-stone --view prefix',
  'multiplier/modular:m=255 --view dots --color activity',
])('no text of draw %s is clipped or covered', async (args) => {
  const cwd = folderWith();
  output(`draw ${args} -o picture.svg`, { cwd });
  const { page, noise } = await open(join(cwd, 'picture.svg'));
  expect(await page.locator('parsererror').count()).toBe(0);
  expect(await page.locator('text').count()).toBeGreaterThan(10);
  expect(await page.evaluate(misplacedTexts)).toEqual([]);
  expect(noise).toEqual([]);
});
