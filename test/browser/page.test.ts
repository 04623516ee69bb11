import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { HEART } from '../support/bench.js';
import { eventually, scratchFile, startCli } from '../support/processes.js';

async function openPage(yaml) {
  const server = startCli([
    'serve',
    '--emulator',
    '--size',
    '20x4',
    '--port',
    '0',
    '--config',
    scratchFile(yaml),
  ]);
  const url = await eventually(() => /http:\S+/.exec(server.stderr)[0]);
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 720, height: 450 } });
  const [origins, errors] = [new Set(), []];
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(url);
  return { page, server, url, origins, errors };
}

/** The dot rows that the page has lit in a cell of the top row. */
function dotsAt(page, col) {
  return page.locator('#glass > div > div').evaluateAll((dots, first) => {
    const bits = dots
      .slice(first, first + 40)
      .map((dot) => (dot.style.backgroundColor.startsWith('rgba') ? 0 : 1));
    return bits
      .join('')
      .match(/.{5}/g)
      .map((row) => parseInt(row, 2));
  }, col * 40);
}

it('draws ROM characters, glyphs and the backlight, and sends text as text', async () => {
  const { page, server, url, origins, errors } = await openPage('');
  await page.fill('#text', 'L♥\n<img src=x>');
  await page.click('#send');
  await eventually(async () => expect(await dotsAt(page, 1)).toEqual(HEART));
  expect(await dotsAt(page, 0)).toEqual([16, 16, 16, 16, 16, 16, 31, 0]);
  await eventually(() => expect(server.screen).toEqual(['L♥', '<img src=x>', '', '']));
  expect(await page.locator('img').count()).toBe(0);

  const glow = () => page.locator('#glass').evaluate((glass) => glass.style.background);
  const lit = await glow();
  await page.click('#light');
  await eventually(async () => expect(await glow()).not.toBe(lit));
  expect([[...origins], errors]).toEqual([[url], []]);
});

it('shows the screens', async () => {
  const rows = [
    'Kitchen   21.5°C ☀',
    'Łódź       9.0°C ☁',
    'Washer {{ 0.58 | bar: 11 }}',
    'Front door closed 🔒',
  ];
  const { page } = await openPage(`screens: [${JSON.stringify(rows)}]`);
  await eventually(async () =>
    expect(await page.getAttribute('#glass', 'aria-label')).toContain('Łódź'),
  );
  // The README's picture: SCREENSHOT=docs/images/page.png npm run test:browser
  if (process.env.SCREENSHOT)
    await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});

it('asks for the token, and works with it', async () => {
  const { page } = await openPage('http: { token: sesame }\nscreens: [Private]');
  await page.fill('#token', 'sesame');
  await eventually(async () =>
    expect(await page.getAttribute('#glass', 'aria-label')).toContain('Private'),
  );
});
