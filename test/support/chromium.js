// Plain JavaScript, so that scripts can use it too.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** A browser that makes no request of its own. */
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const executablePath = NAMES.flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)),
).find(existsSync);

/** For `test.skipIf`. */
export const withoutBrowser = !executablePath;

/** Headless Chromium from the PATH. The caller closes it. */
export function launchBrowser() {
  if (withoutBrowser) throw new Error(`none of ${NAMES.join(', ')} is on the PATH`);
  return chromium.launch({ executablePath, args: QUIET });
}
