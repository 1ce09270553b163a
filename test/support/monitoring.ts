import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

export const SCRAPED = { OTEL_METRICS_EXPORTER: 'prometheus', OTEL_EXPORTER_PROMETHEUS_PORT: '0' };

/** The samples that a service shows Prometheus, by their name and labels as written. */
export async function scrape(service) {
  const response = await fetch(`http://${service.entries('serving metrics').at(-1).address}/metrics`);
  const lines = (await response.text()).split('\n').filter((line) => line && !line.startsWith('#'));
  return Object.fromEntries(lines.map((line) => /^(.*) (\S+)$/.exec(line)).map(([, key, value]) => [key, +value]));
}

/** Such as "200 ok". */
export async function probe(service, path) {
  const response = await fetch(`http://${service.entries('serving probes').at(-1).address}${path}`);
  return `${response.status} ${(await response.text()).trim()}`;
}

const factsOf = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

/** Takes OTLP as JSON on loopback. `env` sends a service's traces to it. */
export async function startCollector() {
  const spans = [];
  const paths = new Set();
  const server = createServer(async (request, response) => {
    paths.add(request.url);
    for (const { resource, scopeSpans } of (await json(request)).resourceSpans ?? []) {
      for (const span of scopeSpans.flatMap((scope) => scope.spans)) {
        spans.push({ ...span, facts: factsOf(span.attributes), resource: factsOf(resource.attributes) });
      }
    }
    response.end('{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${server.address().port}`,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_BSP_SCHEDULE_DELAY: '50',
  };
  return { spans, paths, env, kill: () => server.close().closeAllConnections() };
}
