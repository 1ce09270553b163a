import { createServer } from 'node:http';
import { hostname } from 'node:os';
import { PrometheusExporter } from '@opentelemetry/exporter-prometheus';
import { api, core, NodeSDK, resources, metrics as sdkMetrics } from '@opentelemetry/sdk-node';
import { listenOpenly, type OpenAddress } from './listen.ts';
import { BATCH_TIME, COUNTERS, READINGS } from './metrics.ts';
import type { Span, Telemetry } from './telemetry.ts';

export interface Exporters {
  readonly traces: string;
  readonly metrics: string;
}

export interface Identity {
  readonly role: string;
  readonly version: string;
  readonly log: Record<'info' | 'warn', (facts: object, message: string) => void>;
}

const SCOPE = 'tailgrid';
const w3c = new core.W3CTraceContextPropagator();

export async function startOpenTelemetry(
  { role, version, log }: Identity,
  { traces, metrics }: Exporters,
  scrapedAt: OpenAddress | undefined,
): Promise<Telemetry> {
  // The SDK takes its exporters from the environment alone.
  Object.assign(process.env, { OTEL_TRACES_EXPORTER: traces, OTEL_METRICS_EXPORTER: metrics });
  const sdk = new NodeSDK({
    resource: resources.resourceFromAttributes({
      'service.name': `tailgrid-${role}`,
      'service.version': version,
      'service.instance.id': `${hostname()}-${process.pid}`,
    }),
    // The usual detectors would export the command line, which can hold a password.
    resourceDetectors: [resources.envDetector],
    metricReaders: scrapedAt && [await servePrometheus(scrapedAt, log)],
    spanProcessors: traces === 'none' ? [] : undefined,
    logRecordProcessors: [],
  });
  const complain = (error: string): void => log.warn({ error }, 'telemetry met an error');
  const logger = { error: complain, warn: complain, info() {}, debug() {}, verbose() {} };
  api.diag.setLogger(logger, { logLevel: api.DiagLogLevel.WARN, suppressOverrideMessage: true });
  core.setGlobalErrorHandler((error) => complain(String(error)));
  sdk.start();
  // Every parent is named outright, so no context need follow each promise.
  api.context.disable();
  return { span: inSpan, ...instruments(), stop: () => sdk.shutdown() };
}

/** The SDK would repeat for ever the last value of a gauge that is no longer read, such as a deleted schedule's. */
class FreshExporter extends PrometheusExporter {
  override selectAggregationTemporality(type: sdkMetrics.InstrumentType): sdkMetrics.AggregationTemporality {
    const { DELTA, CUMULATIVE } = sdkMetrics.AggregationTemporality;
    return type === sdkMetrics.InstrumentType.OBSERVABLE_GAUGE ? DELTA : CUMULATIVE;
  }
}

/** On a server of our own, since the exporter's carries on without its port. */
async function servePrometheus(address: OpenAddress, log: Identity['log']): Promise<PrometheusExporter> {
  const exporter = new FreshExporter({ preventServerStart: true, withoutScopeInfo: true });
  const server = createServer((request, response) => {
    if (request.url?.split('?')[0] === '/metrics') exporter.getMetricsRequestHandler(request, response);
    else response.writeHead(404).end();
  });
  log.info({ address: await listenOpenly('metrics', server, address) }, 'serving metrics');
  return exporter;
}

async function inSpan<Value>(
  name: string,
  traceparent: string | undefined,
  work: (span: Span) => Promise<Value>,
): Promise<Value> {
  const parent = w3c.extract(api.ROOT_CONTEXT, { traceparent }, api.defaultTextMapGetter);
  const span = api.trace.getTracer(SCOPE).startSpan(name, {}, parent);
  const headers: { traceparent?: string } = {};
  w3c.inject(api.trace.setSpan(parent, span), headers, api.defaultTextMapSetter);
  try {
    return await work({
      ...headers,
      describe(facts) {
        for (const [fact, value] of Object.entries(facts)) span.setAttributes({ [`${SCOPE}.${fact}`]: value });
      },
    });
  } catch (error) {
    span.setStatus({ code: api.SpanStatusCode.ERROR, message: error instanceof Error ? error.message : undefined });
    throw error;
  } finally {
    span.end();
  }
}

function instruments(): Pick<Telemetry, 'count' | 'timeBatch' | 'observe'> {
  const meter = api.metrics.getMeter(SCOPE);
  const counters = instrumentsOf(COUNTERS, (name, options) => meter.createCounter(name, options));
  const readings = instrumentsOf(READINGS, (name, options) =>
    name.endsWith('_total') ? meter.createObservableCounter(name, options) : meter.createObservableGauge(name, options),
  );
  const batchTime = meter.createHistogram(BATCH_TIME.name, {
    description: BATCH_TIME.description,
    advice: { explicitBucketBoundaries: [...BATCH_TIME.bounds] },
  });
  return {
    count: (name, amount, labels) => counters[name].add(amount, labels),
    timeBatch: (seconds, labels) => batchTime.record(seconds, labels),
    observe(read) {
      meter.addBatchObservableCallback(async (scrape) => {
        for (const [name, value, labels] of await read()) scrape.observe(readings[name], value, labels);
      }, Object.values(readings));
    },
  };
}

function instrumentsOf<Name extends string, Instrument>(
  descriptions: Record<Name, string>,
  create: (name: string, options: { description: string }) => Instrument,
): Record<Name, Instrument> {
  const made = Object.entries<string>(descriptions).map(([name, description]) => [name, create(name, { description })]);
  return Object.fromEntries(made);
}
