// Remakes the README's picture from an output folder: node scripts/report-picture.js DIR
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchBrowser } from '../test/support/chromium.js';
import { root } from './bundle.js';

const [dir] = process.argv.slice(2);
if (!dir) throw new Error('usage: node scripts/report-picture.js DIR');

const MARGIN = 24;

const browser = await launchBrowser();
try {
  const page = await browser.newPage({ viewport: { width: 960, height: 1400 }, deviceScaleFactor: 1.5 });
  await page.goto(pathToFileURL(resolve(dir, 'report.html')).href);
  const sheet = await page.locator('body').boundingBox();
  const chart = await page.locator('figure').first().boundingBox();
  await page.screenshot({
    path: join(root, 'docs/images/report.png'),
    clip: { ...sheet, y: sheet.y + MARGIN, height: chart.y + chart.height - sheet.y - 4 },
  });
} finally {
  await browser.close();
}
