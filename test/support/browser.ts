export { launchBrowser, withoutBrowser } from './chromium.js';

/** A new page, with what goes wrong in it and every request that it makes, as they happen. */
export async function watchedPage(browser, options = {}) {
  const page = await browser.newPage(options);
  const errors = [];
  const requests = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('request', (request) => requests.push(request.url()));
  return { page, errors, requests };
}
