import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { reportOf } from '@tailgrid/library/outputs';
import { loadRunFile } from '@tailgrid/library/run-files';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser, watchedPage, withoutBrowser } from '../support/browser.ts';
import { certifierIn } from '../support/certificates.ts';
import { cliScript, scratchFolder } from '../support/product.ts';
import { withoutRedis } from '../support/redis.ts';
import { lastingCluster } from './fixture/index.ts';

const folder = scratchFolder();
const path = (name) => join(folder, name);
const [READER, ACTUARY] = ['token-of-the-reader', 'token-of-the-actuary'];
const MARKUP = `<img src=x onerror="document.title='run'"></td><script>document.title='run'</script>&amp;`;
const PATIENT = { timeout: 90_000 };

const savings = (primaries) =>
  loadRunFile('examples/savings/run.yaml', { set: [`method.primaries=${primaries}`, 'method.secondaries=32'] });
const urlOf = (coordinator) => coordinator.entries('serving the console')[0].url;

async function statusOf(url, options = {}) {
  const request = (url.startsWith('https') ? https : http).request(url, { agent: false, ...options });
  const [response] = await once(request.end(), 'response');
  return response.resume().statusCode;
}

describe.skipIf(withoutRedis || withoutBrowser)('the console', () => {
  let cluster;
  let client;
  let archive;
  let url;
  let watched;
  const textOf = (selector) => watched.page.locator(selector).allTextContents();

  beforeAll(async () => {
    writeFileSync(path('tokens'), `reader read ${READER}\nactuary submit ${ACTUARY}\n`);
    cluster = await lastingCluster({ script: await cliScript(), flags: [] });
    const coordinator = ['--console-port', '0', '--tokens', path('tokens')];
    const [browser] = await Promise.all([launchBrowser(), cluster.addAll({ coordinator })]);
    cluster.own({ kill: () => browser.close() });
    client = cluster.clientOf(cluster, { token: ACTUARY });
    archive = await client.run(await savings(400), { key: MARKUP });
    url = urlOf(cluster.coordinator);
    watched = await watchedPage(browser, { httpCredentials: { username: 'anyone', password: READER } });
    watched.page.setDefaultTimeout(PATIENT.timeout);
    await watched.page.goto(url);
  });
  afterAll(() => cluster.close());

  test("shows users' text as text, and asks nothing of any other server", async () => {
    expect(await textOf('#runs tbody td')).toContain(MARKUP);
    expect(await watched.page.locator('main img, main script').count()).toBe(0);
    expect(await watched.page.title()).toBe('Tailgrid');
    expect(watched.requests.filter((request) => !request.startsWith(url))).toEqual([]);
    expect(watched.errors).toEqual([]);
  });

  test('shows workers, and a schedule that is made while it is open', async () => {
    const [{ id }] = await client.workers();
    expect(await textOf('#workers tbody td:first-child')).toEqual([id]);
    const timing = { cron: '30 2 1 1 *', timeZone: 'Asia/Tokyo' };
    await client.schedules.create('yearly', { timing, submission: archive.submission });
    await expect
      .poll(() => textOf('#schedules tbody td'), PATIENT)
      .toEqual(['yearly', 'capital', 'actuary', '30 2 1 1 * Asia/Tokyo', expect.stringMatching(/-12-31 17:30$/), '']);
  });

  test('follows a run: its progress, the time left, and the SCR that the API gives', async () => {
    const { id } = await client.submit(await savings(1_000_000), { key: MARKUP.slice(1) });
    const figures = async () => (await textOf('#running dd')).join(' | ');
    await expect.poll(figures, PATIENT).toMatch(/\d (s|min) \| at .* projections a second .*95% interval/);
    expect(await textOf('#running h3')).toEqual([expect.stringContaining(MARKUP.slice(1))]);

    await cluster.worker.kill('SIGTERM');
    const disagreement = async () => {
      const { workDone, estimate } = (await client.get(id)).progress;
      const [low, scr, high] = [estimate.interval.low, estimate.value, estimate.interval.high].map((x) => x / 1e6);
      const [, ...shown] = /([\d.]+) million \| 95% interval ([\d.]+) to ([\d.]+)$/.exec(await figures());
      const bar = await watched.page.locator('progress').getAttribute('value');
      return Math.max(Math.abs(bar - workDone), ...[scr, low, high].map((value, i) => Math.abs(value - shown[i])));
    };
    await expect.poll(disagreement, PATIENT).toBeLessThanOrEqual(0.05);
    await expect
      .poll(() => textOf('#running aside'), PATIENT)
      .toEqual([expect.stringMatching(/^Waiting for a worker/)]);

    await client.cancel(id);
    await expect.poll(() => textOf('#running p'), PATIENT).toEqual(['Nothing is running.']);
    expect(await textOf('#runs .cancelled')).toEqual([expect.stringMatching(/^cancelled at \d+%$/)]);
    expect(await statusOf(`${url}runs/${id}/report`, { auth: `:${READER}` })).toBe(409);
  });

  test('links to the very report that an output folder gets', async () => {
    const { page, errors } = watched;
    const [response, expected] = await Promise.all([
      page.waitForResponse(/report$/),
      reportOf(archive),
      page.getByRole('link', { name: 'Report' }).click(),
    ]);
    expect(await response.text()).toBe(expected);
    await page.getByRole('heading', { name: 'Solvency capital requirement' }).first().waitFor();
    expect(errors).toEqual([]);
    await page.goto(url);
  });

  test('needs a known token for every address, and only reads', async () => {
    for (const address of ['', 'console.js', `runs/${archive.provenance.runId}/report`]) {
      const callers = [{}, { auth: 'reader:not-a-known-token' }, { headers: { authorization: `Bearer ${READER}` } }];
      expect(await Promise.all(callers.map((caller) => statusOf(url + address, caller)))).toEqual([401, 401, 200]);
    }
    const auth = `:${ACTUARY}`;
    expect(await statusOf(url, { auth, method: 'POST' })).toBe(405);
    expect(await statusOf(`${url}?before=yesterday`, { auth })).toBe(400);
    expect(await statusOf(`${url}runs/${'0'.repeat(16)}/report`, { auth })).toBe(404);
    expect(cluster.coordinator.log).not.toContain('token-of');
  });

  test("has the API's TLS; with neither that nor tokens, it answers only to a loopback name", async () => {
    const certify = certifierIn(folder);
    certify('ca');
    certify('grid', 'ca');
    const files = ['--tls-cert', path('grid.crt'), '--tls-key', path('grid.key'), '--tls-client-ca', path('ca.crt')];
    const coordinators = [files, []].map((flags) => cluster.add('coordinator', ['--console-port', '0', ...flags]));
    const [secure, open] = (await Promise.all(coordinators)).map(urlOf);
    const [ca, cert, key] = ['ca.crt', 'grid.crt', 'grid.key'].map((name) => readFileSync(path(name)));
    expect(secure).toMatch(/^https:\/\/127\.0\.0\.1:/);
    expect(await statusOf(secure, { ca, cert, key })).toBe(200);
    await expect(statusOf(secure, { ca })).rejects.toThrow();
    expect(await statusOf(open, { headers: { host: 'localhost:8080' } })).toBe(200);
    expect(await statusOf(open, { headers: { host: 'elsewhere.invalid' } })).toBe(403);
  });

  test('says that it is out of date while Redis is away, and catches up', async () => {
    const notice = watched.page.getByRole('alert');
    await cluster.redis.kill();
    await notice.getByText('Redis is unavailable').waitFor();
    await cluster.redis.start();
    await notice.waitFor({ state: 'hidden' });
    expect(await textOf('#runs tbody tr')).toHaveLength(2);
  });
});
